/** Makes the jars of a device smaller, during the build. */
package org.airguide.trim;
