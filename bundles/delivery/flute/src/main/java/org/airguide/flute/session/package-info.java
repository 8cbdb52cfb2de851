/** Sorts packets into sessions, and keeps each session's records and listeners. */
package org.airguide.flute.session;
