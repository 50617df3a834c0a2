package dev.wotdir.console;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.gson.JsonParser;
import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Chromium;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One tab with the console in it, used by the names and roles that a person or a screen reader finds. */
record ConsoleTab(Page page) implements AutoCloseable {
    static ConsoleTab open(Chromium chromium, Wotdir server, String address) {
        return new ConsoleTab(chromium.open(server.url() + "/ui/#/" + address));
    }

    void go(String address) {
        page.navigate(page.url().replaceFirst("#.*", "") + "#/" + address);
    }

    Locator role(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    void press(String button) {
        role(AriaRole.BUTTON, button).first().click();
    }

    void follow(String link) {
        role(AriaRole.LINK, link).first().click();
    }

    /** Presses a button of the dialog that is open. */
    void answer(String button) {
        page.locator("dialog")
                .getByRole(AriaRole.BUTTON, new Locator.GetByRoleOptions().setName(button))
                .click();
    }

    /** By the beginning of its label. */
    Locator field(String label) {
        return page.getByLabel(Pattern.compile("^\\s*" + label)).first();
    }

    void sees(String text) {
        page.getByText(text)
                .filter(new Locator.FilterOptions().setVisible(true))
                .first()
                .waitFor();
    }

    void seesHeading(String text) {
        role(AriaRole.HEADING, text).waitFor();
    }

    /** Waits until nothing is loading. */
    void settle() {
        page.locator("main h1").waitFor();
        page.waitForCondition(() -> page.locator("[aria-busy=true]").count() == 0);
    }

    List<String> texts(String selector) {
        return page.locator(selector).allInnerTexts().stream()
                .map(String::strip)
                .toList();
    }

    /** Waits until the list has these ids. */
    void lists(List<String> ids) {
        await().pollInSameThread()
                .untilAsserted(() -> assertThat(texts(".things .id")).isEqualTo(ids));
    }

    /** Replaces the editor's text by pasting. */
    void write(String text) {
        page.locator(".cm-content").click();
        page.keyboard().press("Control+a");
        putOnClipboard(text);
        page.keyboard().press("Control+v");
        page.waitForCondition(() -> written().equals(text));
    }

    String written() {
        page.locator(".cm-content").waitFor();
        return (String) page.locator("code-editor").evaluate("editor => editor.text");
    }

    String download(String button) {
        try {
            return Files.readString(page.waitForDownload(() -> press(button)).path());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String copy(String button) {
        putOnClipboard("");
        press(button);
        page.waitForCondition(() -> !clipboard().isEmpty());
        return clipboard();
    }

    private void putOnClipboard(String text) {
        page.context().grantPermissions(List.of("clipboard-read", "clipboard-write"));
        page.evaluate("text => navigator.clipboard.writeText(text)", text);
    }

    private String clipboard() {
        return (String) page.evaluate("navigator.clipboard.readText()");
    }

    /** Drops files or folders on the middle of the window, as from a file manager. */
    void drop(Path... paths) {
        ObjectNode event = json("{'x': 500, 'y': 400, 'data': {'items': [], 'dragOperationsMask': 1}}");
        ArrayNode files = event.withObject("/data").putArray("files");
        Stream.of(paths)
                .forEach(path -> files.add(path.toAbsolutePath().normalize().toString()));
        CDPSession session = page.context().newCDPSession(page);
        for (String type : List.of("dragEnter", "dragOver", "drop")) {
            session.send(
                    "Input.dispatchDragEvent",
                    JsonParser.parseString(Json.text(event.put("type", type))).getAsJsonObject());
        }
        session.detach();
    }

    /** What axe rates as serious or critical. */
    List<String> barriers() {
        return new AxeBuilder(page)
                .setLegacyMode(true).analyze().getViolations().stream()
                        .filter(rule -> Set.of("serious", "critical").contains(rule.getImpact()))
                        .map(rule ->
                                rule.getId() + " at " + rule.getNodes().get(0).getHtml() + ": "
                                        + rule.getNodes().get(0).getFailureSummary())
                        .toList();
    }

    @Override
    public void close() {
        page.close();
    }
}
