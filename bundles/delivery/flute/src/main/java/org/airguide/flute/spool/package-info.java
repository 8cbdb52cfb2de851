/** Holds unfinished objects in memory or in the spool, and across restarts. */
package org.airguide.flute.spool;
