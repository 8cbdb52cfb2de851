/** The commands that receive a guide or notifications, and print them. */
package org.airguide.cli.guide;
