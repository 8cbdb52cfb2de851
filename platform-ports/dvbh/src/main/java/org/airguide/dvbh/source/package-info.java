/** The drivers that come with the port. Each exists only where the configuration asks for it. */
package org.airguide.dvbh.source;
