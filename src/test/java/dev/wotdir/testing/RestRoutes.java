package dev.wotdir.testing;

import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the REST routes in the compiled resources, so that no test has a list of them to forget. */
public final class RestRoutes {
    private RestRoutes() {}

    /** Each as {@code GET /things/{id}}. */
    public static List<String> all() {
        return new ClassFileImporter()
                .importPath("target/classes").stream()
                        .filter(type -> type.isAnnotatedWith(Path.class))
                        .flatMap(type -> type.getMethods().stream().map(JavaMethod::reflect))
                        .flatMap(RestRoutes::routesOf)
                        .sorted()
                        .toList();
    }

    private static Stream<String> routesOf(Method method) {
        String path = (pathOf(method.getDeclaringClass()) + pathOf(method)).replaceAll(": [^}]*", "");
        return Stream.of(method.getAnnotations())
                .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
                .filter(Objects::nonNull)
                .map(verb -> verb.value() + " " + path);
    }

    private static String pathOf(AnnotatedElement element) {
        return element.isAnnotationPresent(Path.class)
                ? element.getAnnotation(Path.class).value()
                : "";
    }
}
