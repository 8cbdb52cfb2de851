/** Reads notifications and alerts in every dialect: OMA's, ATSC's AEAT and CAP. */
package org.airguide.notification.message;
