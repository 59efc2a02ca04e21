package org.cellbench.diagnostics.cranking;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.cranking.Circumstances.Ending;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against curves from a physical model that is not ours, whose true CCA is known. */
class ModelledLoadTestsTest {
    /** 1 s of rest, 15 s of load, perhaps 2 s at half of it, and 2 s of rest, every 100 ms. */
    private record Modelled(String name, double trueCca, double loadShare, int levels, List<Sample> samples) {
        Modelled with(UnaryOperator<List<Sample>> change) {
            return new Modelled(name, trueCca, loadShare, levels, change.apply(samples));
        }

        Grade gradedAtHealth(double shareOfRating) {
            Rating rating = new Rating(Chemistry.AGM, 6, 80, (int) (trueCca / shareOfRating), CcaStandard.SAE);
            return LoadTestGrader.grade(
                    new Curve(samples), rating, Circumstances.of(Ending.COMPLETED), Thresholds.DEFAULT);
        }

        CcaEstimate cca() {
            Grade grade = gradedAtHealth(1);
            assertThat(grade.cca()).as("%s: %s", name, grade.reasons()).isNotNull();
            return grade.cca();
        }

        double estimateShare() {
            return cca().estimate() / trueCca;
        }

        double widthShare() {
            return (cca().high() - cca().low()) / trueCca;
        }

        void assertHonest() {
            assertThat(trueCca).as(name).isBetween(cca().low(), cca().high());
            assertThat(gradedAtHealth(0.7).verdict()).as(name).isEqualTo(Verdict.MARGINAL);
            assertThat(gradedAtHealth(0.695).verdict()).as(name).isIn(Verdict.MARGINAL, Verdict.REPLACE);
        }
    }

    private static List<Modelled> tests() throws IOException {
        List<Modelled> tests = Files.readAllLines(Curves.measured("modelled-load-tests/curves.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .collect(groupingBy(row -> row[0]))
                .values()
                .stream()
                .map(rows -> new Modelled(
                        rows.get(0)[0],
                        Double.parseDouble(rows.get(0)[1]),
                        Double.parseDouble(rows.get(0)[2]),
                        Integer.parseInt(rows.get(0)[3]),
                        rows.stream()
                                .map(row -> Sample.fromWireUnits(
                                        Long.parseLong(row[4]),
                                        Integer.parseInt(row[5]),
                                        Integer.parseInt(row[6]),
                                        250))
                                .toList()))
                .toList();
        assertThat(tests).hasSize(72);
        return tests;
    }

    private static String span(List<Modelled> tests, ToDoubleFunction<Modelled> share) {
        var all = tests.stream().mapToDouble(share).summaryStatistics();
        return String.format(Locale.ROOT, "%.0f to %.0f %%", all.getMin() * 100, all.getMax() * 100);
    }

    @Test
    void theRangeHoldsTheTruthAndNoVerdictIsWrong() throws IOException {
        tests().forEach(Modelled::assertHonest);
        // The table of docs/grading.md.
        tests().stream()
                .collect(groupingBy(
                        test -> test.levels() + " level(s) at " + test.loadShare(), TreeMap::new, Collectors.toList()))
                .forEach((kind, tests) -> System.out.printf(
                        "%s: estimate %s, width %s%n",
                        kind, span(tests, Modelled::estimateShare), span(tests, Modelled::widthShare)));
    }

    @Test
    void twoLevelsOfAHeavyLoadSettleIt() throws IOException {
        assertThat(tests())
                .filteredOn(test -> test.levels() == 2 && test.loadShare() >= 0.55)
                .hasSize(24)
                .allSatisfy(test -> {
                    assertThat(test.cca().estimate()).isCloseTo(test.trueCca(), withinPercentage(5));
                    assertThat(test.widthShare()).isLessThanOrEqualTo(0.15);
                    assertThat(test.gradedAtHealth(0.85).verdict()).isEqualTo(Verdict.GOOD);
                    assertThat(test.gradedAtHealth(0.65).verdict()).isEqualTo(Verdict.REPLACE);
                });
    }

    @Test
    void aLoadCutToTenSecondsIsAsHonestWithAWiderRange() throws IOException {
        for (Modelled whole : tests()) {
            Sample atTen = whole.samples().get(109);
            double laterFallVolts = atTen.volts() - whole.samples().get(159).volts();
            Modelled cut = whole.with(samples -> samples.stream()
                    .filter(each -> each.timeS() <= atTen.timeS() || each.timeS() >= 16)
                    .map(each -> each.timeS() < 16
                            ? each
                            : new Sample(each.timeS() - 5, each.volts() + laterFallVolts, each.amps(), 25))
                    .toList());

            cut.assertHonest();
            assertThat(cut.widthShare()).as(whole.name()).isGreaterThan(whole.widthShare());
        }
    }

    @Test
    void oneSampleASecondIsAsHonest() throws IOException {
        for (Modelled test : tests()) {
            test.with(samples -> samples.stream()
                            .filter(each -> Math.round(each.timeS() * 10) % 10 == 7)
                            .toList())
                    .assertHonest();
        }
    }

    /** In the model, the resistance alone gives back a fifth to a half of the sag, and the electrodes nearly all the rest. */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.5, 0.9, 0.98})
    void howMuchOfTheRecoveryTheFirstSampleCatchesMisleadsNoVerdict(double caughtShare) throws IOException {
        for (Modelled test : tests().stream().filter(each -> each.levels() == 1).toList()) {
            double loadedVolts = test.samples().get(159).volts();
            double recoveredVolts = test.samples().get(179).volts();
            List<Sample> samples = new ArrayList<>(test.samples());
            samples.set(160, new Sample(16, loadedVolts + caughtShare * (recoveredVolts - loadedVolts), 0, 25));

            test.with(unused -> samples).assertHonest();
        }
    }

    @Test
    void aCoarseConverterIsAsHonest() throws IOException {
        Random random = new Random(3);
        List<Modelled> noisy = tests().stream()
                .filter(test -> test.levels() == 2)
                .map(test -> test.with(samples -> samples.stream()
                        .map(each -> new Sample(each.timeS(), random.nextGaussian(each.volts(), 0.03), each.amps(), 25))
                        .toList()))
                .toList();

        assertThat(noisy)
                .isNotEmpty()
                .allMatch(test -> test.gradedAtHealth(1).load().secondLevelAmps() != null);
        assertThat(noisy)
                .filteredOn(
                        test -> test.cca().low() > test.trueCca() || test.cca().high() < test.trueCca())
                .hasSizeLessThanOrEqualTo(noisy.size() / 10);
    }

    @Test
    void samplesCaughtInTheChangeOverAreLeftOut() throws IOException {
        for (Modelled test : tests().stream().filter(each -> each.levels() == 2).toList()) {
            Sample heavy = test.samples().get(159);
            Sample light = test.samples().get(160);
            for (Sample caught : List.of(
                    new Sample(16, 12.7, 0, 25),
                    new Sample(16, light.volts(), heavy.amps(), 25),
                    new Sample(16, heavy.volts(), light.amps(), 25),
                    new Sample(16, heavy.volts() - 0.5, heavy.amps() * 1.4, 25))) {
                List<Sample> samples = new ArrayList<>(test.samples());
                samples.set(160, caught);

                assertThat(test.with(unused -> samples).cca().estimate())
                        .isCloseTo(test.cca().estimate(), withinPercentage(1));
            }
        }
    }

    /** Only what a mechanic would read from a carbon pile is given. */
    @ParameterizedTest
    @ValueSource(ints = {10, 15})
    void aTypedLoadTestIsAsHonest(int seconds) throws IOException {
        for (Modelled test : tests().stream().filter(each -> each.levels() == 1).toList()) {
            Sample end = test.samples().get(9 + 10 * seconds);
            Readings read = new Readings(
                    test.samples().get(0).volts(),
                    25.0,
                    null,
                    null,
                    null,
                    end.volts(),
                    -end.amps(),
                    (double) seconds,
                    null);
            for (double health : List.of(1.0, 0.85, 0.65)) {
                Rating rating = new Rating(Chemistry.AGM, 6, 80, (int) (test.trueCca() / health), CcaStandard.SAE);
                Grade grade = ReadingsGrader.loadTest(read, rating, false, Thresholds.DEFAULT);

                assertThat(test.trueCca())
                        .as(test.name())
                        .isBetween(grade.cca().low(), grade.cca().high());
                assertThat(grade.verdict())
                        .as("%s at %s", test.name(), health)
                        .isNotEqualTo(health < 0.7 ? Verdict.GOOD : Verdict.REPLACE);
            }
        }
    }
}
