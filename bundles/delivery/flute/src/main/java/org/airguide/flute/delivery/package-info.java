/** Knows who listens, and tells them of objects, tables, rounds and packets. */
package org.airguide.flute.delivery;
