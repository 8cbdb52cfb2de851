/** Judges whether an alert applies where the receiver is, and now. */
package org.airguide.notification.area;
