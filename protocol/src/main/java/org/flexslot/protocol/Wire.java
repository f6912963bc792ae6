package org.flexslot.protocol;

/** A message that may cross the network. The configuration binds this type to {@link KryoSerializer}. */
public interface Wire {
    /** Raise this with every change to a message, a task, or the result that a task gives. */
    int VERSION = 7;
}
