//! How a pass learns what has changed since it last ran, without being called for each change.

use super::Installer;
use crate::store::{Event, Store, TrailedCell};

/// How far a pass has read the trail on this branch. A pop takes it back to where it was at that level.
///
/// It keeps [`Store::progress`], which a merge does not move. So no change is ever missed. But after a merge, or past its
/// depth, some come a second time.
#[derive(Clone, Copy)]
pub struct Cursor(TrailedCell);

impl Cursor {
    /// It advances at `depth` levels of one branch, and stays behind at any further ones.
    pub fn new(into: &mut Installer, depth: u32) -> Self {
        Self(into.cell(depth))
    }

    /// The changes of all variables since it last advanced, the oldest first.
    pub fn changes<'s>(self, store: &'s Store) -> impl ExactSizeIterator<Item = Event> + 's {
        let first = store.cell(self.0).saturating_sub(store.merged);
        debug_assert!(first <= store.now().into(), "a cursor is popped with what it has read");
        (first as u32..store.now()).map(|position| store.entry(position).0)
    }

    pub fn advance(self, store: &mut Store) {
        store.set_cell(self.0, store.progress());
    }
}

/// Tells whether the witness of a pass still stands: what its last whole run has kept, to show that nothing more follows.
///
/// The witness itself is not trailed. It falls when the run that found it is popped, fails or is given up.
pub struct Witness {
    cursor: Cursor,
    /// The store's progress when it was found.
    found: Option<u64>,
}

impl Witness {
    pub fn new(into: &mut Installer, depth: u32) -> Self {
        Self { cursor: Cursor::new(into, depth), found: None }
    }

    /// Whether no change `breaks` it. It looks at `most` changes, since past those a whole run is cheaper. After false the
    /// pass must make that run, and then call `renew`.
    pub fn stands(&mut self, store: &mut Store, most: u32, breaks: impl FnMut(Event) -> bool) -> bool {
        let changes = self.cursor.changes(store).len();
        // The same for a witness that has fallen, so that the second try of a step counts as the first would have.
        store.work += changes.min(most as usize) as u64;
        let is_on_branch = self.found.is_some_and(|found| found <= store.cell(self.cursor.0));
        let stands = is_on_branch && changes <= most as usize && !self.cursor.changes(store).any(breaks);
        if stands {
            self.cursor.advance(store);
        } else {
            self.found = None;
        }
        stands
    }

    /// Ends a whole run, which has reached its own fixpoint.
    pub fn renew(&mut self, store: &mut Store) {
        self.cursor.advance(store);
        self.found = Some(store.progress());
    }
}
