package org.airguide.soak;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Element;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.xmltv.XmltvWriter;

/** Asks a value everything, since much of a fragment is parsed only when it is asked for. */
final class ValueExplorer {
  private ValueExplorer() {}

  static Object visit(Object value) {
    visit(value, 3);
    return value;
  }

  static boolean askEverything(GuideView view) {
    view.forEach(Fragment.class, ValueExplorer::visit);
    try {
      new XmltvWriter(view, Viewer.ANYONE, view.services(Viewer.ANYONE)).write(Writer.nullWriter());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    view.completeness();
    view.coverage();
    view.offers(Viewer.ANYONE);
    view.search("a", Span.ALWAYS, 5);
    for (Service service : view.services(Viewer.ANYONE)) {
      view.nowNext(service.key());
      view.tunings(service.key(), Viewer.ANYONE);
      view.permission(service.key(), Viewer.ANYONE);
      view.offers(service.key(), Viewer.ANYONE);
      view.interactivities(service.key());
      view.cachecasts(service.key());
      view.programmes(service.key(), Span.ALWAYS).stream()
          .limit(5)
          .forEach(one -> view.tunings(one, Viewer.ANYONE));
    }
    return true;
  }

  /** Calls the one constructor of a class that is private to its package. */
  static Object make(String name, Object... arguments) throws Exception {
    Constructor<?> constructor = Class.forName("org.airguide." + name).getDeclaredConstructors()[0];
    constructor.setAccessible(true);
    return constructor.newInstance(arguments);
  }

  /** Calls a method that is private to its package, of an object or a class. */
  static Object invoke(Object owner, String name, Object... arguments) throws Exception {
    Method method =
        Stream.of((owner instanceof Class<?> type ? type : owner.getClass()).getDeclaredMethods())
            .filter(one -> one.getName().equals(name))
            .findFirst()
            .orElseThrow();
    method.setAccessible(true);
    return method.invoke(owner, arguments);
  }

  static Object proxy(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
  }

  private static void visit(Object value, int depth) {
    if (value instanceof Optional<?> optional) {
      optional.ifPresent(one -> visit(one, depth));
    } else if (value instanceof Collection<?> all) {
      all.forEach(one -> visit(one, depth));
    } else if (depth > 0
        && value != null
        && !(value instanceof Enum || value instanceof Element)
        && isOurs(value.getClass())) {
      for (Method method : value.getClass().getMethods()) {
        if (method.getParameterCount() == 0
            && isOurs(method.getDeclaringClass())
            && !Modifier.isStatic(method.getModifiers())) {
          visit(call(method, value), depth - 1);
        }
      }
    }
  }

  private static Object call(Method method, Object value) {
    try {
      method.setAccessible(true);
      return method.invoke(value);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof IOException) {
        return null;
      }
      throw new AssertionError(method.toString(), e.getCause());
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("org.airguide.");
  }
}
