//! Reading domains, whether as they are or as a reason sees them.

use super::{Integer, Literal, Past, Store};

pub trait View {
    fn is_true(&self, literal: Literal) -> bool;
    fn min(&self, integer: Integer) -> i64;
    fn max(&self, integer: Integer) -> i64;

    fn is_false(&self, literal: Literal) -> bool {
        self.is_true(!literal)
    }

    fn is_open(&self, literal: Literal) -> bool {
        !self.is_true(literal) && !self.is_false(literal)
    }

    fn value(&self, literal: Literal) -> Option<bool> {
        (!self.is_open(literal)).then(|| self.is_true(literal))
    }
}

impl View for Store<'_> {
    #[inline]
    fn is_true(&self, literal: Literal) -> bool {
        self.is_true(literal)
    }

    fn min(&self, integer: Integer) -> i64 {
        self.min(integer)
    }

    fn max(&self, integer: Integer) -> i64 {
        self.max(integer)
    }

    #[inline]
    fn is_open(&self, literal: Literal) -> bool {
        self.is_open(literal)
    }
}

impl View for Past<'_> {
    #[inline]
    fn is_true(&self, literal: Literal) -> bool {
        self.is_true(literal)
    }

    fn min(&self, integer: Integer) -> i64 {
        self.bounds(integer).0
    }

    fn max(&self, integer: Integer) -> i64 {
        self.bounds(integer).1
    }
}

impl View for &dyn View {
    fn is_true(&self, literal: Literal) -> bool {
        (**self).is_true(literal)
    }

    fn min(&self, integer: Integer) -> i64 {
        (**self).min(integer)
    }

    fn max(&self, integer: Integer) -> i64 {
        (**self).max(integer)
    }
}
