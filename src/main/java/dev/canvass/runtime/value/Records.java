package dev.canvass.runtime.value;

import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Copies of public records with one component changed, so that no record needs a method that lists
 * all its components. Each copy is made by the record's constructor, which may refuse it.
 */
public final class Records {
  /** A record's component, written as a reference to its accessor, such as {@code Point::x}. */
  @FunctionalInterface
  public interface Accessor<R extends Record, V> extends Serializable {
    @Nullable V of(R record);
  }

  private Records() {}

  /** The component is the record's own, or that of the one record of its type within it. */
  public static <T extends Record, R extends Record, V> T with(
      T record, Accessor<R, V> component, @Nullable V value) {
    return replace(record, component, old -> value);
  }

  /** Like {@link #with}, with a function of the old value, which must not be null. */
  @SuppressWarnings("unchecked") // The old value is what the accessor returns.
  public static <T extends Record, R extends Record, V> T change(
      T record, Accessor<R, V> component, UnaryOperator<V> change) {
    return replace(record, component, old -> change.apply((V) old));
  }

  /** An unmodifiable copy that keeps the order of the keys. */
  public static <K, V> Map<K, V> orderedCopy(Map<K, V> map) {
    return Collections.unmodifiableMap(new LinkedHashMap<>(map));
  }

  private interface Replacement {
    @Nullable Object of(Object old);
  }

  @SuppressWarnings("unchecked") // The copy has the record's own class.
  private static <T extends Record> T replace(
      T record, Accessor<?, ?> component, Replacement replacement) {
    try {
      // The serial form of a method reference names its class and its method.
      Method serialForm = component.getClass().getDeclaredMethod("writeReplace");
      serialForm.setAccessible(true);
      SerializedLambda accessor = (SerializedLambda) serialForm.invoke(component);
      Record copy = rebuilt(record, accessor, replacement);
      if (copy == null) {
        throw new IllegalArgumentException(
            "%s has no component %s.".formatted(record.getClass(), accessor.getImplMethodName()));
      }
      return (T) copy;
    } catch (ReflectiveOperationException e) {
      if (e instanceof InvocationTargetException && e.getCause() instanceof RuntimeException own) {
        throw own;
      }
      throw new IllegalStateException(e);
    }
  }

  /** Returns null if neither the record nor any within it has the component. */
  private static @Nullable Record rebuilt(
      Record record, SerializedLambda accessor, Replacement replacement)
      throws ReflectiveOperationException {
    RecordComponent[] components = record.getClass().getRecordComponents();
    boolean owns = record.getClass().getName().equals(accessor.getImplClass().replace('/', '.'));
    @Nullable Object[] values = new Object[components.length];
    boolean found = false;
    for (int i = 0; i < values.length; i++) {
      Object value = components[i].getAccessor().invoke(record);
      if (owns && components[i].getName().equals(accessor.getImplMethodName())) {
        value = replacement.of(value);
        found = true;
      } else if (!owns && !found && components[i].getType().isRecord() && value != null) {
        Record inner = rebuilt((Record) value, accessor, replacement);
        found = inner != null;
        value = found ? inner : value;
      }
      values[i] = value;
    }
    if (!found) {
      return null;
    }
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    return record.getClass().getConstructor(types).newInstance(values);
  }
}
