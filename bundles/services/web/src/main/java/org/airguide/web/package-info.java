/** Serves the guide to a browser, and to programs as JSON, XMLTV and metrics. */
package org.airguide.web;
