/** Runs a command of the workstation in plain Java, which spares it a framework's start. */
package org.airguide.oneshot;
