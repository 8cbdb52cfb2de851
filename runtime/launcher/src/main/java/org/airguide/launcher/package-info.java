/** Boots a framework from a release folder. No bundle depends on it. */
package org.airguide.launcher;
