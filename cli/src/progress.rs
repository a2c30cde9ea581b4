//! The progress line, on standard error when that is a terminal.

use std::io;

use console::Term;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle, TermLike};

/// The terminal echoes `^C` after the line. With these columns spare, that does not start a new row,
/// which would be cleared in the line's place.
const MARGIN: u16 = 6;

pub fn bar() -> ProgressBar {
    let terminal = Term::buffered_stderr();
    let target = if terminal.is_term() {
        ProgressDrawTarget::term_like(Box::new(Narrow(terminal)))
    } else {
        ProgressDrawTarget::hidden()
    };
    let style = ProgressStyle::with_template("{elapsed:>4} {wide_msg}").expect("a valid template");
    ProgressBar::with_draw_target(None, target).with_style(style).with_message("reading and building")
}

#[derive(Debug)]
struct Narrow(Term);

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty)?)),*) => {$(
        fn $method(&self $(, $argument: $type)?) -> io::Result<()> {
            self.0.$method($($argument)?)
        }
    )*};
}

impl TermLike for Narrow {
    fn width(&self) -> u16 {
        self.0.size().1.saturating_sub(MARGIN).max(1)
    }

    forward!(move_cursor_up(n: usize), move_cursor_down(n: usize), move_cursor_left(n: usize), move_cursor_right(n: usize));
    forward!(write_line(text: &str), write_str(text: &str), clear_line(), flush());
}
