package org.airguide.base.carousel;

/**
 * Marks a task that only tells of a repeat. A carousel makes them without pause, so a worker does
 * not count them when it looks for the end of a burst of objects.
 */
public interface RepeatTask extends Runnable {}
