//! The names of nodes, rows, teachers and classes, and their indices from 0.

use std::fmt;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use serde::{Serialize, Serializer};

#[derive(Debug)]
pub struct Names(Kind);

#[derive(Debug)]
enum Kind {
    /// `1` to this number.
    Numbered(usize),
    Interned(Interner),
}

impl Names {
    pub(super) fn numbered(count: usize) -> Self {
        Self(Kind::Numbered(count))
    }

    pub(super) fn numbered_from_0(count: usize) -> Self {
        let mut names = NameColumn::default();
        (0..count).for_each(|node| names.push(&node.to_string()));
        names.finish().0.into()
    }

    pub fn len(&self) -> usize {
        match &self.0 {
            Kind::Numbered(count) => *count,
            Kind::Interned(names) => names.len(),
        }
    }

    /// Numbered nodes are found by value, so `007` is node 7. Other names must match exactly.
    pub fn find(&self, name: &str) -> Option<u32> {
        match &self.0 {
            Kind::Numbered(count) => {
                name.parse::<u32>().ok()?.checked_sub(1).filter(|&node| (node as usize) < *count)
            }
            Kind::Interned(names) => names.find(name),
        }
    }

    pub fn name(&self, node: u32) -> Name<'_> {
        match &self.0 {
            Kind::Numbered(_) => Name::Number(node + 1),
            Kind::Interned(names) => Name::Text(names.spellings.get(node)),
        }
    }

    /// What to tell someone who asked for `name` and did not find it.
    pub(super) fn advice(&self, name: &str) -> String {
        let names = match &self.0 {
            Kind::Numbered(count) => return format!("its nodes are 1 to {count}"),
            Kind::Interned(names) => names,
        };
        let all = || names.spellings.iter();
        super::slips::meant(name, all()).unwrap_or_else(|| {
            let some: Vec<_> = all().take(3).map(super::error::quote).collect();
            format!("write names as that file does, such as {}", some.join(", "))
        })
    }
}

impl From<Interner> for Names {
    fn from(names: Interner) -> Self {
        Self(Kind::Interned(names))
    }
}

/// A node's name. It is serialised as a string.
#[derive(Clone, Copy, PartialEq)]
pub enum Name<'a> {
    Number(u32),
    Text(&'a str),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Serialize for Name<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Numbers names in order of first mention.
#[derive(Debug, Default)]
pub struct Interner {
    spellings: Spellings,
    table: HashTable<(Key, u32)>,
    hasher: DefaultHashBuilder,
}

impl Interner {
    pub fn spellings(&self) -> &Spellings {
        &self.spellings
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.find_keyed(Key::of(name, &self.hasher), name)
    }

    /// Appends the node of each name in `batch` to `nodes`.
    ///
    /// In a large graph nearly every look-up misses the cache. Done back to back, they wait together.
    pub fn intern(&mut self, batch: &Spellings, nodes: &mut Vec<u32>) {
        let keys: Vec<Key> = batch.iter().map(|name| Key::of(name, &self.hasher)).collect();
        let glance = |key: &Key| {
            self.table.find(self.hasher.hash_one(key), |(known, _)| known == key).map(|entry| entry.1)
        };
        let likely: Vec<Option<u32>> = keys.iter().map(glance).collect();
        for (index, (key, likely)) in (0..).zip(keys.into_iter().zip(likely)) {
            nodes.push(match likely {
                Some(node) if key.is_exact() => node,
                _ => self.find_or_add(key, batch.get(index)),
            });
        }
    }

    fn find_or_add(&mut self, key: Key, name: &str) -> u32 {
        self.find_keyed(key, name).unwrap_or_else(|| {
            let node = self.spellings.push(name);
            let hash = |(key, _): &(Key, u32)| self.hasher.hash_one(key);
            self.table.insert_unique(self.hasher.hash_one(key), (key, node), hash);
            node
        })
    }

    #[inline]
    fn find_keyed(&self, key: Key, name: &str) -> Option<u32> {
        let matches = |&(known, node): &(Key, u32)| {
            known == key && (key.is_exact() || self.spellings.get(node) == name)
        };
        self.table.find(self.hasher.hash_one(key), matches).map(|&(_, node)| node)
    }
}

/// Numbers the names in a column of a table, a batch at a time.
#[derive(Default)]
pub struct NameColumn {
    names: Interner,
    batch: Spellings,
    indices: Vec<u32>,
}

impl NameColumn {
    const BATCH: usize = 1024;

    #[inline]
    pub fn push(&mut self, name: &str) {
        self.batch.push(name);
        if self.batch.len() == Self::BATCH {
            self.names.intern(&self.batch, &mut self.indices);
            self.batch.clear();
        }
    }

    /// The different names, and the index of each one that was pushed.
    pub fn finish(mut self) -> (Interner, Vec<u32>) {
        self.names.intern(&self.batch, &mut self.indices);
        (self.names, self.indices)
    }

    /// The names, if all differ. Otherwise the first that comes again, with its first two places.
    pub fn finish_distinct(self) -> Result<Interner, (String, [usize; 2])> {
        let (names, indices) = self.finish();
        match (0..).zip(indices).find(|&(place, index)| place != index as usize) {
            None => Ok(names),
            Some((again, first)) => Err((names.spellings.get(first).into(), [first as usize, again])),
        }
    }
}

/// A short name itself, or the hash of a longer one. It spares the table most visits to the spellings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key(u64);

impl Key {
    const HASHED: u64 = 1 << 63;

    fn of(name: &str, hasher: &DefaultHashBuilder) -> Self {
        if name.len() < size_of::<u64>() {
            // The leading 1 marks the length.
            Self(name.bytes().fold(1, |key, byte| key << 8 | u64::from(byte)))
        } else {
            Self(hasher.hash_one(name) | Self::HASHED)
        }
    }

    fn is_exact(self) -> bool {
        self.0 & Self::HASHED == 0
    }
}

/// Names in one string, end to end.
#[derive(Debug, Default)]
pub struct Spellings {
    text: String,
    ends: Vec<usize>,
}

impl Spellings {
    #[inline]
    pub fn get(&self, node: u32) -> &str {
        let node = node as usize;
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[node]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The first name that comes again, with its first two places. Sorting shows that there is none sooner than a table.
    pub fn first_repeat(&self) -> Option<(String, [usize; 2])> {
        let hasher = DefaultHashBuilder::default();
        let mut keys: Vec<u64> = self.iter().map(|name| Key::of(name, &hasher).0).collect();
        keys.sort_unstable();
        keys.windows(2).find(|pair| pair[0] == pair[1])?;
        let mut names = NameColumn::default();
        self.iter().for_each(|name| names.push(name));
        names.finish_distinct().err()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// Appends a name, and gives its index.
    pub fn push(&mut self, name: &str) -> u32 {
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbered_nodes_run_from_one_and_serialise_as_strings() {
        let names = Names::numbered(7);
        let found = ["0", "1", "007", "8", "x", ""].map(|name| names.find(name));
        assert_eq!(found, [None, Some(0), Some(6), None, None, None]);
        assert_eq!(serde_json::to_string(&names.name(6)).unwrap(), "\"7\"");
    }

    #[test]
    fn interned_names_come_back_as_typed() {
        let typed = ["007", "7", "Zoë", "zoë", "a rather long name", "a rather long name too"];
        let mut interner = Interner::default();
        let (mut batch, mut nodes) = (Spellings::default(), Vec::new());
        for name in typed.iter().chain(&typed) {
            batch.push(name);
        }
        interner.intern(&batch, &mut nodes);
        assert_eq!(nodes, [0, 1, 2, 3, 4, 5].repeat(2));
        let names = Names::from(interner);
        for (node, name) in (0..).zip(typed) {
            assert_eq!(names.find(name), Some(node));
            assert_eq!(serde_json::to_value(names.name(node)).unwrap(), name);
        }
        assert_eq!((names.len(), names.find("07")), (6, None));
    }
}
