/* The part of misuse.c for the general constraints on integers. */

static void general_integers_while_building(void) {
    enum { UNMADE = X + STRANGER };

    NEEDS("values", secateur_integer_with_literals(s, NULL, literals, 1, &u32));
    NEEDS("literals", secateur_integer_with_literals(s, weights, NULL, 1, &u32));
    NEEDS("integer", secateur_integer_with_literals(s, weights, literals, 1, NULL));
    NEEDS("literal", secateur_equality(s, X, 2, NULL));
    NEEDS("view", secateur_affine(s, X, 1, 0, NULL));
    NEEDS("literal_weights", secateur_linear_if(s, 1, literals, NULL, 1, NULL, NULL, 0, 0, 0));
    NEEDS("integers", secateur_linear_iff(s, 1, NULL, NULL, 0, NULL, weights, 1, 0, 0));
    NEEDS("integers", secateur_table(s, NULL, 1, weights, 1));
    NEEDS("cells", secateur_table(s, xs, 1, NULL, 1));
    NEEDS("integers", secateur_minimum(s, NULL, 1, X));
    NEEDS("integers", secateur_maximum(s, NULL, 1, X));
    NEEDS("starts", secateur_cumulative(s, NULL, xs, xs, 1, X));
    NEEDS("durations", secateur_cumulative(s, xs, NULL, xs, 1, X));
    NEEDS("demands", secateur_cumulative(s, xs, xs, NULL, 1, X));

    REFUSED(BAD_HANDLE, secateur_integer_with_literals(s, weights, literals + 2, 1, &u32), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_equality(s, UNMADE, 0, &i32), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_affine(s, UNMADE, 1, 0, &u32), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_compare(s, X, 0, UNMADE), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_compare_if(s, STRANGER, X, 0, X), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_compare_iff(s, 1, UNMADE, 0, X), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_linear_if(s, STRANGER, NULL, NULL, 0, xs, weights, 1, 0, 0), "literal: 99");
    REFUSED(BAD_HANDLE, secateur_linear_iff(s, 1, NULL, NULL, 0, unmade, weights, 1, 0, 0), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_table(s, unmade, 1, weights, 1), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_minimum(s, unmade, 3, X), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_maximum(s, xs, 3, UNMADE), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_absolute(s, X, UNMADE), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_product(s, X, UNMADE, X), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_quotient(s, UNMADE, X, X), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_remainder(s, X, X, UNMADE), "integer: 99");
    REFUSED(BAD_HANDLE, secateur_cumulative(s, xs, xs, unmade, 3, X), "integer: 99");

    REFUSED(BAD_ARGUMENT, secateur_compare(s, X, 6, X), "`relation`");
    REFUSED(BAD_ARGUMENT, secateur_linear_iff(s, 1, NULL, NULL, 0, xs, weights, 1, 1, 0), "");
    REFUSED(BAD_ARGUMENT, secateur_table(s, xs, 2, weights, 1), "");
    REFUSED(BAD_ARGUMENT, secateur_table(s, NULL, 0, weights, 1), "");
    REFUSED(TOO_LARGE, secateur_affine(s, X, INT64_MAX, 0, &u32), "");
    REFUSED(TOO_LARGE, secateur_linear_if(s, 1, literals, huge, 1, NULL, NULL, 0, 0, 0), "2^62");
}
