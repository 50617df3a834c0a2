package dev.wotdir.testing;

import io.quarkus.test.junit.QuarkusTestProfile;
import java.util.List;
import java.util.Map;

/** For tests that look at the whole directory. They get their own database, without the example Things. */
public class EmptyDirectory implements QuarkusTestProfile {
    @Override
    public boolean disableGlobalTestResources() {
        return true;
    }

    @Override
    public List<TestResourceEntry> testResources() {
        return List.of(new TestResourceEntry(WithoutExamples.class));
    }

    public static class WithoutExamples extends PostgresResource {
        @Override
        public Map<String, String> start() {
            Map<String, String> settings = super.start();
            settings.put("wotdir.demo", "false");
            return settings;
        }
    }
}
