/** Keeps viewers' profiles, and fires their reminders. */
package org.airguide.viewer;
