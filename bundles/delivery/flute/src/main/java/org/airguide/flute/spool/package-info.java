/** Holds bytes in memory or in the spool, within their limits. */
package org.airguide.flute.spool;
