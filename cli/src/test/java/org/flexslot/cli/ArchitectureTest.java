package org.flexslot.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.flexslot.solver.search.Subsolvers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.flexslot");

    @ParameterizedTest
    @CsvSource({
        "model, model",
        "solver, model",
        "formats, model",
        "protocol, model solver",
        "worker, model protocol solver",
        "coordinator, model protocol solver",
        "engine, model solver formats protocol worker coordinator",
        "api, model solver formats protocol worker coordinator engine"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
        String[] forbidden = Stream.of(
                        "model", "solver", "formats", "protocol", "worker", "coordinator", "engine", "api", "cli")
                .filter(other -> !other.equals(module) && !allowed.contains(other))
                .map(other -> "org.flexslot." + other + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("org.flexslot." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden)
                .check(PRODUCT);
    }

    @Test
    void modelAndSolverHaveNoLibraryButEjmlNoFilesAndNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage("org.flexslot.model..", "org.flexslot.solver..")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages("java..", "org.flexslot..", "org.jspecify..", "org.ejml..")
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.net..", "java.time..")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callConstructor(SplittableRandom.class)
                .check(PRODUCT);
    }

    @Test
    void theValidatorSharesNoRuleWithTheSolver() {
        noClasses()
                .that()
                .resideInAnyPackage("..model.check..", "..model.database..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..model.problem..", "..model.schedule..", "..solver..")
                .check(PRODUCT);
    }

    @Test
    void workersNeverSeeTheDatabase() {
        noClasses()
                .that()
                .resideInAnyPackage("..worker..", "..protocol..", "..coordinator..", "..solver.search..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..model.database..")
                .check(PRODUCT);
    }

    @Test
    void actorsKnowNoStrategy() {
        List<Class<?>> strategies = Subsolvers.messageTypes().stream()
                .<Class<?>>map(Class::getEnclosingClass)
                .toList();
        noClasses()
                .that()
                .resideInAnyPackage("..coordinator..", "..worker..", "..protocol..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(strategies.toArray(Class<?>[]::new))
                .check(PRODUCT);
    }

    @Test
    void theCompilerSearchesNothing() {
        noClasses()
                .that()
                .resideInAPackage("..solver.compile..")
                .should()
                .dependOnClassesThat(
                        resideInAPackage("org.flexslot.solver..").and(resideOutsideOfPackage("..solver.compile..")))
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("..model.schedule..")
                .check(PRODUCT);
    }

    @Test
    void nothingIsSearchedOnTheWayToTheResult() {
        noClasses()
                .that()
                .resideInAnyPackage("..solver.expand..", "..solver.baseline..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..solver.search..",
                        "..solver.schedule..",
                        "..solver.slots..",
                        "..solver.packing..",
                        "..solver.dynamic..",
                        "..solver.pdu..")
                .check(PRODUCT);
    }

    @Test
    void noStrategyCallsAnother() {
        for (Class<?> strategy : Subsolvers.strategyTypes()) {
            Class<?>[] others = Subsolvers.strategyTypes().stream()
                    .filter(other -> other != strategy)
                    .toArray(Class<?>[]::new);
            noClasses()
                    .that()
                    .belongToAnyOf(strategy)
                    .should()
                    .dependOnClassesThat()
                    .belongToAnyOf(others)
                    .check(PRODUCT);
        }
    }
}
