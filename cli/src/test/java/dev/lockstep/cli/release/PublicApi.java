package dev.lockstep.cli.release;

import static java.lang.reflect.Modifier.isAbstract;
import static java.lang.reflect.Modifier.isFinal;
import static java.lang.reflect.Modifier.isProtected;
import static java.lang.reflect.Modifier.isPublic;
import static java.lang.reflect.Modifier.isStatic;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lists what a program may rely on in a public type, one fact a line. A release is compatible with
 * an earlier one if all of the earlier one's facts still hold. It needs only the JDK, so that it
 * can run as a source file on a release's jars.
 */
public final class PublicApi {
  private PublicApi() {}

  /** Prints the facts of every public type on the class path, each type's indented below it. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    SortedSet<String> names = new TreeSet<>();
    for (String jar : System.getProperty("java.class.path").split(File.pathSeparator)) {
      try (FileSystem zip = FileSystems.newFileSystem(Path.of(jar));
          Stream<Path> files = Files.walk(zip.getPath("/"))) {
        files
            .map(file -> file.toString().replace('/', '.'))
            .filter(name -> name.matches("\\.dev\\.lockstep\\..*\\.class"))
            .filter(name -> !name.contains(".internal."))
            .forEach(name -> names.add(name.substring(1, name.length() - ".class".length())));
      }
    }
    for (String name : names) {
      Class<?> type = load(name);
      if (isVisible(type)) {
        System.out.println(name);
        facts(type).forEach(fact -> System.out.println("  " + fact));
      }
    }
  }

  static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, ClassLoader.getSystemClassLoader());
  }

  /** Returns the {@code released} facts that do not hold for {@code type}, and its new demands. */
  static List<String> breaks(List<String> released, Class<?> type) {
    Set<String> facts = isVisible(type) ? facts(type) : Set.of();
    List<String> breaks = new ArrayList<>();
    for (String fact : released) {
      String widened = fact.replaceFirst("^protected ", "public ");
      boolean holds =
          Stream.of(fact, widened)
              .anyMatch(
                  form ->
                      facts.contains(form) || facts.contains(form.replaceFirst(" throws .*", "")));
      if (!holds && !fact.startsWith("demands ")) {
        breaks.add("lost: " + fact);
      }
    }
    for (String fact : facts) {
      if (fact.startsWith("demands ")
          && released.contains("extensible")
          && !released.contains(fact)) {
        breaks.add("new: " + fact);
      }
    }
    return breaks;
  }

  /** Inherited members count as the type's own, so that one may move to a superclass. */
  static SortedSet<String> facts(Class<?> type) {
    SortedSet<String> facts = new TreeSet<>();
    facts.add((type.isInterface() ? "interface" : "class") + typeParameters(type));
    addSupertypes(type, facts);
    boolean extensible = type.isInterface();
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isOffered(constructor.getModifiers())) {
        extensible = !isFinal(type.getModifiers());
        facts.add(
            access(constructor.getModifiers()) + "new" + call(constructor) + thrown(constructor));
        if (!isAbstract(type.getModifiers())) {
          facts.add("instantiable");
        }
      }
    }
    extensible &= !type.isSealed();
    if (extensible) {
      facts.add("extensible");
    }
    if (type.isRecord()) {
      facts.add(
          "record"
              + Arrays.stream(type.getRecordComponents()).map(part -> part.getName()).toList());
    }
    List<Field> fields = new ArrayList<>(List.of(type.getFields()));
    List<Method> methods = new ArrayList<>(List.of(type.getMethods()));
    Set<String> seen = new TreeSet<>();
    methods.forEach(method -> seen.add(erased(method)));
    for (Class<?> owner = type;
        extensible && owner != null && isOurs(owner);
        owner = owner.getSuperclass()) {
      Stream.of(owner.getDeclaredFields())
          .filter(field -> isProtected(field.getModifiers()))
          .forEach(fields::add);
      Stream.of(owner.getDeclaredMethods())
          .filter(method -> isProtected(method.getModifiers()) && seen.add(erased(method)))
          .forEach(methods::add);
    }
    for (Field field : fields) {
      facts.add(
          access(field.getModifiers()) + name(field.getGenericType()) + " " + field.getName());
      if (!isFinal(field.getModifiers())) {
        facts.add("writable " + field.getName());
      }
    }
    for (Method method : methods) {
      addMethod(type, method, extensible, facts);
    }
    return facts;
  }

  private static void addMethod(
      Class<?> type, Method declared, boolean extensible, Set<String> facts) {
    Method method = declared.isBridge() ? bridged(declared) : declared;
    int modifiers = method.getModifiers();
    if (extensible && isAbstract(modifiers)) {
      facts.add("demands " + erased(method));
    }
    boolean ofEveryObject =
        erased(method).matches("toString\\(\\)|hashCode\\(\\)|equals\\(Object\\)");
    if (isOurs(method.getDeclaringClass()) && !method.isBridge() && !ofEveryObject) {
      String signature =
          name(method.getGenericReturnType()) + " " + method.getName() + call(method);
      facts.add(
          access(modifiers)
              + asSeenFrom(type, method.getDeclaringClass(), signature)
              + thrown(method));
      if (extensible && !isFinal(modifiers) && !isStatic(modifiers)) {
        facts.add("overridable " + erased(method));
      }
    }
  }

  /** Puts the type arguments with which {@code type} inherits from {@code owner} into a text. */
  private static String asSeenFrom(Class<?> type, Class<?> owner, String text) {
    List<Type> parents = new ArrayList<>(List.of(type.getGenericInterfaces()));
    parents.add(type.getGenericSuperclass());
    for (Type parent : parents) {
      if (parent instanceof Class<?> plain && owner.isAssignableFrom(plain)) {
        return asSeenFrom(plain, owner, text);
      }
      if (parent instanceof ParameterizedType generic
          && generic.getRawType() instanceof Class<?> raw
          && owner.isAssignableFrom(raw)) {
        List<String> variables = Stream.of(raw.getTypeParameters()).map(Type::getTypeName).toList();
        return Pattern.compile("\\b(" + String.join("|", variables) + ")\\b")
            .matcher(asSeenFrom(raw, owner, text))
            .replaceAll(
                use ->
                    Matcher.quoteReplacement(
                        name(generic.getActualTypeArguments()[variables.indexOf(use.group())])));
      }
    }
    return text;
  }

  /** The compiler shows a hidden superclass's public methods through bridges, with no generics. */
  private static Method bridged(Method bridge) {
    for (Class<?> owner = bridge.getDeclaringClass().getSuperclass();
        owner != null;
        owner = owner.getSuperclass()) {
      for (Method method : owner.getDeclaredMethods()) {
        if (!isVisible(owner)
            && !method.isBridge()
            && isPublic(method.getModifiers())
            && !isAbstract(method.getModifiers())
            && erased(method).equals(erased(bridge))
            && method.getReturnType().equals(bridge.getReturnType())) {
          return method;
        }
      }
    }
    return bridge;
  }

  private static void addSupertypes(Class<?> type, Set<String> facts) {
    List<Class<?>> parents = new ArrayList<>(List.of(type.getInterfaces()));
    if (type.getSuperclass() != null && type.getSuperclass() != Object.class) {
      parents.add(type.getSuperclass());
    }
    for (Class<?> parent : parents) {
      if (isVisible(parent)) {
        facts.add("is " + name(parent));
      }
      if (isOurs(parent)) {
        addSupertypes(parent, facts);
      }
    }
  }

  private static boolean isVisible(Class<?> type) {
    return isOffered(type.getModifiers())
        && !type.getName().contains(".internal.")
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("dev.lockstep.");
  }

  private static boolean isOffered(int modifiers) {
    return isPublic(modifiers) || isProtected(modifiers);
  }

  private static String access(int modifiers) {
    return (isPublic(modifiers) ? "public " : "protected ")
        + (isStatic(modifiers) ? "static " : "");
  }

  private static String call(Executable executable) {
    String parameters = list(executable.getGenericParameterTypes());
    return typeParameters(executable)
        + "("
        + parameters
        + (executable.isVarArgs() ? "..." : "")
        + ")";
  }

  private static String erased(Method method) {
    return method.getName() + "(" + list(method.getParameterTypes()) + ")";
  }

  private static String thrown(Executable executable) {
    Type[] checked =
        Stream.of(executable.getExceptionTypes())
            .filter(type -> !RuntimeException.class.isAssignableFrom(type))
            .toArray(Type[]::new);
    return checked.length == 0 ? "" : " throws " + list(checked);
  }

  private static String typeParameters(GenericDeclaration declaration) {
    return declaration.getTypeParameters().length == 0
        ? ""
        : Stream.of(declaration.getTypeParameters())
            .map(variable -> variable.getName() + " extends " + list(variable.getBounds()))
            .collect(joining(", ", "<", ">"))
            .replace(" extends Object", "");
  }

  private static String list(Type[] types) {
    return Stream.of(types).map(PublicApi::name).collect(joining(", "));
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("dev\\.lockstep\\.|java\\.(lang|util)\\.", "");
  }
}
