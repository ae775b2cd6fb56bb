package dev.lockstep.calibration.internal;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * An unchangeable list that carries one more value. A released record cannot gain a component,
 * since a record pattern names them all. So what it has gained rides in one of its lists, where it
 * also survives a program that copies the record component by component.
 *
 * @param <E> the list's elements
 */
public final class ExtendedList<E> extends AbstractList<E> implements RandomAccess {
  private final List<E> elements;
  private final Object extension;

  /** Copies the elements. */
  public ExtendedList(List<E> elements, Object extension) {
    this.elements = List.copyOf(elements);
    this.extension = extension;
  }

  /** Does what {@link List#copyOf} does, but keeps an extension. */
  public static <E> List<E> copyOf(List<E> list) {
    return list instanceof ExtendedList ? list : List.copyOf(list);
  }

  /** Returns a list's extension if it has one of the same class as {@code otherwise}. */
  @SuppressWarnings("unchecked") // The class has just been compared.
  public static <X> X extension(List<?> list, X otherwise) {
    return list instanceof ExtendedList<?> extended
            && otherwise.getClass().isInstance(extended.extension)
        ? (X) extended.extension
        : otherwise;
  }

  @Override
  public E get(int index) {
    return elements.get(index);
  }

  @Override
  public int size() {
    return elements.size();
  }
}
