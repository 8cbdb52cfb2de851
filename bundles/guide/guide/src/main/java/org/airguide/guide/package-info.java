/** The guide service: it feeds the store from the formats, and answers questions from it. */
package org.airguide.guide;
