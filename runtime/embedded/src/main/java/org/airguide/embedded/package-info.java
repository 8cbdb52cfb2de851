/** The receiver in plain Java, for a host without OSGi. Start with {@code Airguide.builder()}. */
package org.airguide.embedded;
