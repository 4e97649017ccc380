package las.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.regex.Pattern;
import las.cli.release.TypeFacts;
import org.junit.jupiter.api.Test;

/** The rules of the layout, for all the modules that the command is built from. */
class ArchitectureTest {
    private static final Pattern OUR_TYPE = Pattern.compile("\\blas(\\.[a-z]+)+\\.[A-Z][\\w$]*");
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("las");

    /** {@code las.core} is left out: its types are both the way in to the internal packages and the values they use. */
    @Test
    void noPackagesImportInACircle() {
        slices().matching("las.(**)").should().beFreeOfCycles().check(PRODUCT.that(resideOutsideOfPackage("las.core")));
    }

    @Test
    void theLibrarysPackageHoldsOnlyPublicTypes() {
        classes()
                .that()
                .resideInAPackage("las.core")
                .and()
                .areTopLevelClasses()
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .bePublic()
                .because("the rest belongs below las.core.internal")
                .check(PRODUCT);
    }

    @Test
    void aReleasedSignatureMentionsNoInternalType() {
        List<String> released = TypeFacts.RELEASED.stream().map(Class::getName).toList();

        assertThat(TypeFacts.all().stream()
                        .filter(fact ->
                                OUR_TYPE.matcher(fact).results().anyMatch(type -> !released.contains(type.group()))))
                .as("released signatures that mention an internal type")
                .isEmpty();
    }
}
