package dev.wotdir.testing;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** The {@code chromium} on the PATH, driven by Playwright. */
public final class Chromium implements AutoCloseable {
    private final Playwright playwright;
    private final Browser browser;

    /** Uncaught errors, policy violations and requests to other hosts, from all pages. */
    public final List<String> faults = new CopyOnWriteArrayList<>();

    public Chromium() {
        Path executable = Path.of(Needs.program("chromium"));
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(executable)
                        .setArgs(List.of("--disable-quic")));
    }

    public Page open(String url) {
        return open(url, new Browser.NewPageOptions().setViewportSize(1200, 800).setLocale("en-GB"));
    }

    public Page open(String url, Browser.NewPageOptions options) {
        Page page = browser.newPage(options);
        page.onPageError(faults::add);
        page.onConsoleMessage(message -> Stream.of(message.text())
                .filter(text -> text.contains("Content Security Policy"))
                .forEach(faults::add));
        page.onRequest(request -> Stream.of(request.url())
                .filter(address -> address.matches("https?://(?!127\\.0\\.0\\.1).*"))
                .forEach(faults::add));
        page.navigate(url);
        return page;
    }

    public static void shoot(Page page, String name) {
        page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target/screenshots", name + ".png")));
    }

    @Override
    public void close() {
        playwright.close();
    }
}
