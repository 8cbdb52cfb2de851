/** The agent that keeps a unit's release up to date, and the sources that it reads. */
package org.airguide.update;
