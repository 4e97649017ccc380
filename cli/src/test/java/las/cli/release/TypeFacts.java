package las.cli.release;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a program can use of the released types, read from their class files. */
public final class TypeFacts {
    private static final Set<String> PACKAGES = Set.of("las.core", "las.avro");
    private static final Set<String> OF_SCHEMAS =
            Set.of("las.schemas.Cluster", "las.schemas.Codec", "las.schemas.Topics", "las.schemas.ServiceException");

    /** The released types, nested ones included. */
    public static final List<Class<?>> RELEASED = new ClassFileImporter()
                    .withImportOption(new ImportOption.DoNotIncludeTests())
                    .importPackages("las.core", "las.avro", "las.schemas")
                    .stream()
                    .<Class<?>>map(JavaClass::reflect)
                    .filter(TypeFacts::isReleased)
                    .toList();

    private TypeFacts() {}

    public static List<String> all() {
        return RELEASED.stream()
                .flatMap(type -> of(type).stream().map(fact -> type.getName() + " " + fact))
                .map(fact -> fact.replaceAll("\\bjava\\.lang\\.(?=[A-Z])", ""))
                .toList();
    }

    private static boolean isReleased(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        return isVisible(type.getModifiers())
                && (outer != null
                        ? isReleased(outer)
                        : PACKAGES.contains(type.getPackageName()) || OF_SCHEMAS.contains(type.getName()));
    }

    private static List<String> of(Class<?> type) {
        List<String> facts = new ArrayList<>();
        String kind = type.isInterface() ? "interface" : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
        facts.add("is " + modifiers(type.getModifiers()) + kind + variables(type.getTypeParameters()));
        supertypes(type, facts);
        for (int i = 0; type.isRecord() && i < type.getRecordComponents().length; i++) {
            facts.add("component " + i + " is " + type.getRecordComponents()[i].getName());
        }
        members(type.getDeclaredConstructors())
                .forEach(constructor -> facts.add("has " + modifiers(constructor.getModifiers())
                        + (Modifier.isAbstract(type.getModifiers()) ? "super" : "new") + signature(constructor)));
        Stream.concat(members(type.getFields()), members(type.getDeclaredFields()))
                .forEach(field -> facts.add("has " + modifiers(field.getModifiers())
                        + name(field.getAnnotatedType(), field.getGenericType()) + " " + field.getName()
                        + constant(field)));
        List<Method> methods = Stream.concat(members(type.getMethods()), members(type.getDeclaredMethods()))
                .distinct()
                .toList();
        methods.forEach(method -> facts.add("has " + modifiers(method.getModifiers())
                + (isOpen(type) && Modifier.isFinal(method.getModifiers()) ? "final " : "")
                + name(method.getAnnotatedReturnType(), method.getGenericReturnType()) + " " + method.getName()
                + signature(method)));
        if (isOpen(type)) {
            facts.add(Baseline.atMost(
                    "can be extended, by writing",
                    methods.stream()
                            .filter(method -> Modifier.isAbstract(method.getModifiers()))
                            .map(method -> method.getName() + signature(method).replace(" ", ""))));
        }
        return facts;
    }

    private static boolean isOpen(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface()
                        || members(type.getDeclaredConstructors()).findAny().isPresent());
    }

    private static void supertypes(Class<?> type, List<String> facts) {
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .forEach(parent -> {
                    Class<?> raw = (Class<?>) (parent instanceof ParameterizedType with ? with.getRawType() : parent);
                    if (isVisible(raw.getModifiers()) && raw != Object.class) {
                        facts.add("is a " + parent.getTypeName());
                    }
                    // What a library's class extends is not ours to promise.
                    if (isOurs(raw)) {
                        supertypes(raw, facts);
                    }
                });
    }

    private static <T extends Member> Stream<T> members(T[] members) {
        return Arrays.stream(members)
                .filter(member -> isVisible(member.getModifiers())
                        && !member.isSynthetic()
                        && isOurs(member.getDeclaringClass()));
    }

    private static String signature(Executable code) {
        String parameters = Arrays.stream(code.getParameters())
                .map(parameter -> name(parameter.getAnnotatedType(), parameter.getParameterizedType()))
                .collect(joining(", "));
        return variables(code.getTypeParameters()) + "("
                + (code.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + Arrays.stream(code.getExceptionTypes())
                        .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
                        .map(thrown -> " throws " + thrown.getName())
                        .sorted()
                        .collect(joining());
    }

    private static String variables(TypeVariable<?>[] variables) {
        return Arrays.stream(variables)
                .map(variable -> "<" + variable.getName() + " extends "
                        + Arrays.stream(variable.getBounds())
                                .map(Type::getTypeName)
                                .collect(joining(" & ")) + ">")
                .collect(joining());
    }

    private static String name(AnnotatedType annotated, Type type) {
        return (annotated.isAnnotationPresent(Nullable.class) ? "@Nullable " : "") + type.getTypeName();
    }

    /** The compiler copies a constant into the programs that use it. */
    private static String constant(Field field) {
        int constant = Modifier.PUBLIC | Modifier.STATIC | Modifier.FINAL;
        try {
            return field.getModifiers() == constant
                            && (field.getType().isPrimitive() || field.getType() == String.class)
                    ? " = " + field.get(null)
                    : "";
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String modifiers(int modifiers) {
        return Modifier.toString(modifiers & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC)) + " ";
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("las.");
    }
}
