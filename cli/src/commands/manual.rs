//! `secateur manual`: one man page, put together from the help of all subcommands.

use std::io;

use clap::{Arg, Command};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, italic, roman};

use crate::args::{EXIT_STATUS, NOTATION};

const DESCRIPTION: &str = "\
Most subcommands read a graph, and pick arcs of it that form their shape. The graph is an edge list with rows \
from,to,weight, or a DIMACS, TSPLIB or SteinLib STP file. The subcommands alldiff and timetable read a table, and \
give out numbers and hours. The answer goes to standard output. Without a mode it is the cheapest solution.";

pub fn page(cli: Command) -> io::Result<Vec<u8>> {
    let mut page = Vec::new();
    // Without a date in quotes, the later fields would move up.
    Man::new(cli.clone()).title("SECATEUR").date("\"\"").manual("User Commands").render_title(&mut page)?;
    let mut page = Page(String::from_utf8_lossy(&page).into_owned());
    // Flags and examples must not be hyphenated or stretched.
    page.add(Roff::new().control("nh", []).control("ad", ["l"]));
    page.section("NAME", &format!("secateur - {}", about(&cli).to_lowercase()));
    page.add(Roff::new().control("SH", ["SYNOPSIS"]));
    for subcommand in cli.get_subcommands() {
        page.add(synopsis(subcommand).control("br", []));
    }
    page.add(Roff::new().text([
        bold("secateur"),
        roman(" ["),
        italic("SUBCOMMAND"),
        roman("] "),
        bold("--help"),
    ]));
    page.add(Roff::new().control("br", []).text([bold("secateur --version")]));
    page.section("DESCRIPTION", DESCRIPTION);
    page.section("NOTATION", NOTATION);
    page.add(Roff::new().control("SH", ["SUBCOMMANDS"]));
    cli.get_subcommands().try_for_each(|subcommand| page.subcommand(subcommand))?;
    page.shared_flags(&cli)?;
    page.exit_status();
    page.add(Roff::new().control("SH", ["EXAMPLES"]));
    page.examples(&cli);
    page.section("SEE ALSO", "dot(1). In the source, docs/command.md has the JSON keys and the solver options, and docs/files.md the formats.");
    Ok(page.0.into_bytes())
}

fn about(command: &Command) -> String {
    command.get_about().map(ToString::to_string).unwrap_or_default()
}

fn synopsis(subcommand: &Command) -> Roff {
    let mut words = vec![bold(format!("secateur {}", subcommand.get_name()))];
    for name in subcommand.get_positionals().flat_map(Arg::get_value_names).flatten() {
        words.extend([roman(" "), italic(name.as_str())]);
    }
    if subcommand.get_arguments().any(|flag| !flag.is_positional()) {
        words.extend([roman(" ["), italic("OPTIONS"), roman("]")]);
    }
    let mut line = Roff::new();
    line.text(words);
    line
}

/// Subcommands share the flags that have a heading.
fn is_shared(flag: &Arg) -> bool {
    flag.get_help_heading().is_some() && !flag.is_hide_set()
}

struct Page(String);

impl Page {
    /// Takes what follows the first line that starts with `mark`.
    fn add_after(&mut self, roff: &str, mark: &str) {
        let lines = roff.lines().skip_while(|line| !line.starts_with(mark)).skip(1);
        lines.for_each(|line| self.0.extend([line, "\n"]));
    }

    /// Each rendering starts by defining the apostrophe, which the title has done.
    fn add(&mut self, roff: &Roff) {
        self.add_after(&roff.render(), ".el ");
    }

    fn section(&mut self, heading: &str, text: &str) {
        self.add(Roff::new().control("SH", [heading]).text([roman(text.replace('\n', " "))]));
    }

    fn flags(&mut self, command: &Command, is_wanted: impl Fn(&Arg) -> bool) -> io::Result<()> {
        let command = command.clone().disable_help_flag(true).mut_args(|flag| {
            let is_hidden = flag.is_hide_set() || !is_wanted(&flag);
            flag.hide(is_hidden).help_heading(None)
        });
        let mut roff = Vec::new();
        Man::new(command).render_options_section(&mut roff)?;
        self.add_after(&String::from_utf8_lossy(&roff), ".SH ");
        Ok(())
    }

    fn subcommand(&mut self, subcommand: &Command) -> io::Result<()> {
        let name = subcommand.get_name();
        self.add(Roff::new().control("SS", [name]).text([roman(about(subcommand) + ".")]));
        self.flags(subcommand, |flag| !is_shared(flag))?;
        let shared = subcommand.get_arguments().filter(|flag| is_shared(flag)).filter_map(Arg::get_long);
        let shared: Vec<_> = shared.map(|long| format!("--{long}")).collect();
        if !shared.is_empty() {
            self.add(
                Roff::new().control("PP", []).text([roman(format!("It also takes {}.", shared.join(", ")))]),
            );
        }
        self.examples(subcommand);
        Ok(())
    }

    /// The first subcommand has them all.
    fn shared_flags(&mut self, cli: &Command) -> io::Result<()> {
        let first = cli.get_subcommands().next().expect("a subcommand");
        let mut headings: Vec<_> = first.get_arguments().filter_map(Arg::get_help_heading).collect();
        headings.dedup();
        self.add(Roff::new().control("SH", ["OPTIONS"]));
        headings.into_iter().try_for_each(|heading| {
            self.add(Roff::new().control("SS", [heading]));
            self.flags(first, |flag| flag.get_help_heading() == Some(heading))
        })
    }

    /// In the help they are a paragraph of commands, each perhaps under a line that ends in a colon.
    fn examples(&mut self, command: &Command) {
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let mut roff = Roff::new();
        for line in help.lines().skip(1).map(str::trim).take_while(|line| !line.is_empty()) {
            if line.ends_with(':') {
                roff.control("PP", []).text([roman(line)]);
            } else {
                roff.control("RS", ["4"]).text([bold(line)]).control("RE", []);
            }
        }
        self.add(&roff);
    }

    fn exit_status(&mut self) {
        self.add(Roff::new().control("SH", ["EXIT STATUS"]));
        for item in EXIT_STATUS.trim_start_matches("Exit status:").trim_end_matches('.').split(';') {
            let (status, meaning) = item.trim().split_once(' ').expect("a number and its meaning");
            self.add(Roff::new().control("TP", []).text([bold(status)]).text([roman(meaning)]));
        }
    }
}
