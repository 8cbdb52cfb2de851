/** The commands that send and serve a guide. */
package org.airguide.cli.headend;
