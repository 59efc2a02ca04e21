package org.cellbench.benchmark.pages;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.cellbench.benchmark.ChildProcess;
import org.cellbench.benchmark.ServiceClient;

/** The measured download of one whole list. {@code peakResidentMb} is the service's highest memory use since it started. */
record ExportMeasurement(String file, long rows, double megabytes, double seconds, double peakResidentMb) {
    /** Downloads CSV and XLSX at the same time, and fails unless each has exactly the expected rows under its headings. */
    static List<ExportMeasurement> inBothFormats(
            String list, long expectedRows, ServiceClient client, ChildProcess service, Path folder)
            throws IOException, InterruptedException {
        var workbook = new FutureTask<>(() -> of(list + ".xlsx", expectedRows, client, service, folder));
        new Thread(workbook, "export").start();
        try {
            return List.of(of(list + ".csv", expectedRows, client, service, folder), workbook.get());
        } catch (ExecutionException e) {
            throw new IOException("the export of " + list + ".xlsx failed: " + e.getCause(), e);
        }
    }

    private static ExportMeasurement of(
            String file, long expectedRows, ServiceClient client, ChildProcess service, Path folder)
            throws IOException, InterruptedException {
        long start = System.nanoTime();
        Path saved = client.send(
                client.request("/api/v1/exports/" + file), HttpResponse.BodyHandlers.ofFile(folder.resolve(file)));
        double seconds = (System.nanoTime() - start) / 1e9;
        long rows = file.endsWith(".csv") ? count("\n", Files.newInputStream(saved)) - 1 : rowsOfWorkbook(saved);
        if (rows != expectedRows) {
            throw new IOException(file + " has " + rows + " rows, and the database " + expectedRows);
        }
        var export = new ExportMeasurement(file, rows, Files.size(saved) / 1e6, seconds, service.peakResidentMb());
        Files.delete(saved);
        return export;
    }

    private static long rowsOfWorkbook(Path file) throws IOException {
        long rows = 0;
        try (ZipFile book = new ZipFile(file.toFile())) {
            for (ZipEntry entry : book.stream().toList()) {
                if (entry.getName().matches("xl/worksheets/sheet\\d+\\.xml")) {
                    rows += count("</row>", book.getInputStream(entry)) - 1;
                }
            }
        }
        return rows;
    }

    /** Counts how often the mark occurs. Its first character must not occur again in the mark. */
    private static long count(String mark, InputStream content) throws IOException {
        byte[] wanted = mark.getBytes(US_ASCII);
        byte[] buffer = new byte[1 << 16];
        long found = 0;
        int matched = 0;
        try (content) {
            for (int read = content.read(buffer); read >= 0; read = content.read(buffer)) {
                for (int i = 0; i < read; i++) {
                    matched = buffer[i] == wanted[matched] ? matched + 1 : buffer[i] == wanted[0] ? 1 : 0;
                    if (matched == wanted.length) {
                        found++;
                        matched = 0;
                    }
                }
            }
        }
        return found;
    }
}
