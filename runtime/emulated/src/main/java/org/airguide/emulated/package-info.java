/** What runs on an emulated unit beside a profile. It is Java 8, as a device's bundles are. */
package org.airguide.emulated;
