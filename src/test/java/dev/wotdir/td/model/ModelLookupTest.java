package dev.wotdir.td.model;

import static dev.wotdir.Refusal.Reason.INVALID;
import static dev.wotdir.td.model.Shelf.assertRefused;
import static dev.wotdir.td.model.Shelf.extending;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelLookupTest {
    private final Shelf shelf = new Shelf();

    private String parentOf(String address) {
        return shelf.resolve(address).path("title").asText();
    }

    private void putTitled(String... addresses) {
        Stream.of(addresses).forEach(address -> shelf.put(address, "'title': '" + address + "'"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            base                    | acme/lamps/base
            ./base                  | acme/lamps/base
            ../base                 | acme/base
            ../../../base           | base
            /models/base            | base
            /models/acme%2Fbase     | acme/base
            ./acme%2Fbase           | acme/base
            models/acme/base        | acme/base
            l%C3%A4mpchen%20(1)     | acme/lamps/lämpchen (1)
            lämpchen (1)            | acme/lamps/lämpchen (1)
            ../elsewhere/only@1.0   | bolt/only@1.0
            """)
    void aRelativeReferenceResolvesAgainstTheNameAndElseByItsLastSegment(String reference, String meant) {
        putTitled("base", "acme/base", "acme/lamps/base", "acme/lamps/lämpchen (1)", "bolt/only@1.0");
        shelf.put("acme/lamps/child", extending(reference));

        assertThat(parentOf("acme/lamps/child")).isEqualTo(meant);
    }

    @Test
    void aLastSegmentThatTwoModelsHaveIsNoAnswer() {
        putTitled("acme/base", "bolt/base");
        shelf.put("child", extending("base"));

        assertRefused(() -> parentOf("child"), INVALID, "not found", "'acme/base' as well as 'bolt/base'");
    }

    @Test
    void aMissingVersionIsNotReplacedByAnother() {
        shelf.put("v3/lamp", extending("../v2/lamp"));
        shelf.put("v2/lamp", extending("../v1/lamp"));

        assertRefused(() -> parentOf("v2/lamp"), INVALID, "'../v1/lamp' was not found");
    }

    @Test
    void aFetchedModelNeverRefersToAName() {
        putTitled("common", "https://a.example/v1/common");
        shelf.put("https://a.example/v1/lamp", extending("./common"));
        shelf.put("https://a.example/v2/lamp", extending("./common"));

        assertThat(parentOf("https://a.example/v1/lamp")).isEqualTo("https://a.example/v1/common");
        assertRefused(() -> parentOf("https://a.example/v2/lamp"), INVALID, "not found");
    }

    @Test
    void aModelWithAUrlLooksThereBeforeItFallsBack() {
        putTitled("other/common", "other/extra", "https://a.example/common");
        shelf.put("mine/lamp", "https://a.example/lamp", extending("common"));
        shelf.put("mine/fan", "https://a.example/fan", extending("extra"));
        shelf.put("mine/absolute", extending("https://a.example/extra"));

        assertThat(parentOf("mine/lamp")).isEqualTo("https://a.example/common");
        assertThat(parentOf("mine/fan")).isEqualTo("other/extra");
        assertRefused(() -> parentOf("mine/absolute"), INVALID, "not found");
    }

    @Test
    void aReferenceThatLeadsAboveTheNameIsNoCycle() {
        putTitled("https://a.example/lamp");
        shelf.put("lamp", "https://a.example/dimmable/lamp", extending("../lamp"));

        assertThat(parentOf("lamp")).isEqualTo("https://a.example/lamp");
    }

    @Test
    void aPartThatIsInheritedFromAnotherFolderIsStillTheParents() {
        putTitled("base/led", "mine/led", "mine/base/led");
        shelf.put("base/fan", "'links': [{'rel': 'tm:submodel', 'href': './led'}]");
        shelf.put("mine/fan", extending("../base/fan"));

        assertThat(shelf.instantiate("mine/fan", "{}").get(1).path("title").asText())
                .isEqualTo("base/led");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a:b", "/a", "a/", "a//b", "a/../b", ".a", "a#b", "a?b", "a%20b", "a\nb", "a\\b"})
    void aNameIsAPlainPath(String name) {
        assertThat(ModelNames.isValid(name)).isFalse();
    }
}
