//! Matches what a file asks for with what a subcommand can do. It obeys each topic, refuses it, or says that it is unused.

use clap::ValueEnum;

use crate::read::{Decimal, GraphFile, InputError, NodeColumns, quote};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Topic {
    /// Demands, and the capacity
    Demands,
    /// Time windows, and service times
    Windows,
    /// Prizes, and the limit of an OPLib file
    Prizes,
    /// The greatest degrees of an STP file
    Degrees,
    /// The precedences of an SOP file
    Precedences,
}

impl Topic {
    /// Whether the file has a rule on it.
    fn binds(self, file: &GraphFile) -> bool {
        match self {
            Self::Demands => file.terms.capacity.is_some() && file.by_node.demand.is_some(),
            Self::Windows => has_windows(file),
            Self::Prizes => file.by_node.prize.is_some(),
            Self::Degrees => file.terms.max_degrees.is_some(),
            Self::Precedences => file.precedences.is_some(),
        }
    }

    fn drop(self, file: &mut GraphFile) {
        let GraphFile { by_node, terms, precedences, .. } = file;
        match self {
            Self::Demands => (by_node.demand, terms.capacity) = (None, None),
            Self::Windows => {
                (by_node.ready, by_node.due, by_node.service, by_node.stray_times) = Default::default()
            }
            Self::Prizes => (by_node.prize, terms.cost_limit, terms.seeks_prizes) = (None, None, false),
            Self::Degrees => terms.max_degrees = None,
            Self::Precedences => *precedences = None,
        }
    }

    fn refusal(self) -> String {
        let (what, who) = match self {
            Self::Demands => ("a capacity", "`routes` and `tree` obey"),
            Self::Windows => {
                ("time windows", "`path` and `routes` obey, as does a round trip by `routes --vehicles 1`")
            }
            Self::Prizes => ("prizes", "`path`, `tour`, `routes` and `steiner` collect"),
            Self::Degrees => ("limits on degrees", "`steiner` and `spanning-tree` obey"),
            Self::Precedences => ("precedences", "`path` obeys"),
        };
        let name = self.to_possible_value().expect("no topic is hidden");
        format!(
            "the input has {what}, which only {who}; to leave that aside, add --without {}",
            name.get_name()
        )
    }
}

pub fn has_windows(file: &GraphFile) -> bool {
    file.by_node.ready.is_some() || file.by_node.due.is_some()
}

/// Leaves in the file only what is obeyed. A column that cannot change the answer is listed as unused.
pub fn settle(file: &mut GraphFile, obeyed: &[Topic], without: &[Topic]) -> Result<(), InputError> {
    without.iter().for_each(|topic| topic.drop(file));
    let NodeColumns { ready, due, prize, .. } = &mut file.by_node;
    for column in [ready, due, prize] {
        column.take_if(|cells| cells.iter().all(Option::is_none));
    }
    if let Some(topic) =
        Topic::value_variants().iter().find(|topic| topic.binds(file) && !obeyed.contains(topic))
    {
        return Err(InputError::new(&file.name, topic.refusal()));
    }
    if let Some(heading) = file.by_node.stray_times.as_ref().filter(|_| obeyed.contains(&Topic::Windows)) {
        let cause = format!(
            "the column {} seems to hold times; head it `ready`, `due` or `service`, remove it, \
             or leave all times aside by --without windows",
            quote(heading)
        );
        return Err(InputError::new(&file.name, cause));
    }
    if !obeyed.contains(&Topic::Demands) {
        file.unused.extend(file.by_node.demand.take().map(|_| "demand".into()));
    }
    if !Topic::Windows.binds(file) {
        file.unused.extend(file.by_node.service.take().map(|_| "service".into()));
    }
    for (what, column) in [("demand", &file.by_node.demand), ("service time", &file.by_node.service)] {
        refuse_negative(file, what, column.as_deref().unwrap_or_default())?;
    }
    Ok(())
}

/// For a subcommand that need not choose all nodes, and does not join an STP file's terminals.
pub fn pass_over_terminals(file: &mut GraphFile) {
    file.unused.extend((!file.terminals.is_empty()).then(|| "terminals".into()));
}

pub fn refuse_negative(file: &GraphFile, what: &str, cells: &[Option<Decimal>]) -> Result<(), InputError> {
    match (0..).zip(cells).find_map(|(node, cell)| Some((node, cell.filter(|value| value.units < 0)?))) {
        Some((node, value)) => Err(about(file, node, &format!("has the {what} {value}; write 0 or more"))),
        None => Ok(()),
    }
}

/// A fault in what is said of a node.
pub fn about(file: &GraphFile, node: u32, cause: &str) -> InputError {
    InputError::new(&file.name, format!("node {} {cause}", quote(&file.nodes.name(node).to_string())))
}
