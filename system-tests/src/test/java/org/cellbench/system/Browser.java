package org.cellbench.system;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. Elements are named by CSS selector, and looked up afresh each time, since live parts are swapped. */
final class Browser implements AutoCloseable {
    private final ChromeDriver driver;
    private final String url;

    Browser(String url) {
        this.url = url;
        ChromeOptions options = new ChromeOptions().setBinary(find("CELLBENCH_CHROMIUM", "chromium"));
        options.addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage");
        if (new UnixSystem().getUid() == 0) {
            options.addArguments("--no-sandbox");
        }
        options.setExperimentalOption(
                "prefs", Map.of("credentials_enable_service", false, "profile.password_manager_leak_detection", false));
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        // Naming the driver keeps Selenium from trying to download one.
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(find("CELLBENCH_CHROMEDRIVER", "chromedriver"))
                        .build(),
                options);
        resize(1280, 900);
    }

    private static File find(String setting, String usualName) {
        String name = requireNonNullElse(System.getenv(setting), usualName);
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder).resolve(name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(name + " is not installed; run ./cellbench test"))
                .toFile();
    }

    void resize(int widthPx, int heightPx) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", widthPx, "height", heightPx, "deviceScaleFactor", 1, "mobile", false));
    }

    void open(String path) {
        driver.get(path.startsWith("/") ? url + path : path);
    }

    void signIn(String user, String password) {
        type("[name=username]", user);
        type("[name=password]", password + Keys.ENTER);
    }

    void type(String selector, String text) {
        retrying(() -> {
            WebElement field = driver.findElement(By.cssSelector(selector));
            field.clear();
            field.sendKeys(text);
        });
    }

    void click(String selector) {
        retrying(() -> {
            WebElement element = driver.findElement(By.cssSelector(selector));
            driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
            assertThat(element.isEnabled()).isTrue();
            element.click();
        });
    }

    /** As rendered, with no-break spaces made plain; empty if there is no such element. */
    String text(String selector) {
        return String.valueOf(script("return document.querySelector(arguments[0])?.innerText ?? ''", selector))
                .replace('\u00a0', ' ');
    }

    void awaitText(String selector, String part) {
        retrying(() -> assertThat(text(selector)).contains(part));
    }

    int curvePoints() {
        return ((Number) script("return Number(document.querySelector('#curve:has(canvas)')?.dataset.points ?? 0)"))
                .intValue();
    }

    /** Whether a tap on the middle of the element, without scrolling, would hit it. */
    boolean isInView(String selector) {
        return (Boolean) script("""
                const element = document.querySelector(arguments[0]);
                const box = element.getBoundingClientRect();
                return element.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));""", selector);
    }

    Object script(String code, Object... arguments) {
        return driver.executeScript(code, arguments);
    }

    List<String> consoleErrors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    void retrying(Runnable step) {
        await().atMost(Api.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step::run);
    }

    @Override
    public void close() {
        driver.quit();
    }
}
