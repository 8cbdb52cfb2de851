/**
 * InteractivityMediaDocuments (BCAST Services 5.3.6), turned into what to show and what to send.
 */
package org.airguide.interactivity;
