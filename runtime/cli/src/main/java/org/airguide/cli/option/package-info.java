/** The options that several commands share. */
package org.airguide.cli.option;
