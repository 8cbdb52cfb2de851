/** Answers the routes of the web guide's API. */
package org.airguide.web.handler;
