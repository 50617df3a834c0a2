package dev.wotdir.api.http.filter;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Singleton;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** All routes, read from the annotations of the REST resources, so that each is named only there. */
@Singleton
public class RouteTable {
    private static final Pattern PATH_PARAMETER = Pattern.compile("\\{\\w+(?:: (.*))?}");
    private static final Section UNKNOWN = new Section("other", RouteInfo.Access.READ_OR_WRITE, request -> false);

    /** All paths with the same first segment. {@code label} names them in metrics. */
    record Section(String label, RouteInfo.Access access, Predicate<RoutingContext> isStream) {}

    private final Map<String, Section> sections = new ConcurrentHashMap<>();
    private final Map<String, Set<String>> methodsByRegex = new ConcurrentHashMap<>();

    RouteTable(BeanManager beans) {
        beans.getBeans(Object.class, Any.Literal.INSTANCE).stream()
                .map(Bean::getBeanClass)
                .filter(type -> type.isAnnotationPresent(Path.class))
                .forEach(this::addResource);
    }

    private void addResource(Class<?> resource) {
        Optional<RouteInfo> info = Optional.ofNullable(resource.getAnnotation(RouteInfo.class));
        RouteInfo.Access access = info.map(RouteInfo::access).orElse(UNKNOWN.access());
        boolean stream = info.filter(RouteInfo::stream).isPresent();
        for (Method method : resource.getDeclaredMethods()) {
            for (Annotation annotation : method.getAnnotations()) {
                HttpMethod verb = annotation.annotationType().getAnnotation(HttpMethod.class);
                if (verb != null) {
                    add(pathOf(resource) + pathOf(method), List.of(verb.value()), access, request -> stream);
                }
            }
        }
    }

    private static String pathOf(AnnotatedElement element) {
        return element.isAnnotationPresent(Path.class)
                ? element.getAnnotation(Path.class).value()
                : "";
    }

    /** Adds a route. One that is not a REST resource calls this itself. */
    public void add(String path, List<String> methods, RouteInfo.Access access, Predicate<RoutingContext> isStream) {
        String segment = firstSegment(path);
        sections.put(segment, new Section(segment.matches("[a-z]+") ? segment : UNKNOWN.label(), access, isStream));
        String regex = PATH_PARAMETER
                .matcher(path.replace(".", "\\."))
                .replaceAll(found -> found.group(1) == null ? "[^/]+" : "$1");
        Set<String> allowed = methodsByRegex.computeIfAbsent(regex + "/?", any -> new TreeSet<>());
        allowed.addAll(methods);
        if (methods.contains("GET")) {
            allowed.add("HEAD");
        }
    }

    Section sectionOf(String path) {
        return sections.getOrDefault(firstSegment(path), UNKNOWN);
    }

    private static String firstSegment(String path) {
        int end = path.indexOf('/', 1);
        return path.substring(1, end < 0 ? path.length() : end);
    }

    /** The value for {@code Allow}, if the request's path exists but does not take its method. */
    public Optional<String> allowedInstead(HttpServerRequest request) {
        return methodsByRegex.entrySet().stream()
                .filter(route -> request.path().matches(route.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .filter(allowed -> !allowed.contains(request.method().name()))
                .map(allowed -> String.join(",", allowed));
    }
}
