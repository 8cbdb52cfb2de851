/** Sorts packets into sessions, and keeps the state of each object and FDT Instance. */
package org.airguide.flute.session;
