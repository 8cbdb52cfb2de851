/** Writes the bill of materials of an archive, during the build. */
package org.airguide.bom;
