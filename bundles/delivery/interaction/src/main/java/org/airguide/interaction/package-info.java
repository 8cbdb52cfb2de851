/** The one HTTP client, with its address policy. */
package org.airguide.interaction;
