/** The commands that sign, publish and verify releases. */
package org.airguide.cli.release;
