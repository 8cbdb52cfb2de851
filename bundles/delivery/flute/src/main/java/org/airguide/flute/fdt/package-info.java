/** Reads the File Delivery Table, which names and describes a session's objects. */
package org.airguide.flute.fdt;
