/** Answers an application's questions from a snapshot of the store. */
package org.airguide.guide.query;
