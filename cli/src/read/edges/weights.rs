//! Chooses the column of the weights, and gives a graph its columns.

use super::direction::{self, Way};
use super::draft::{Draft, is_measure, is_usual};
use crate::read::error::quote;
use crate::read::graph::{Column, position};
use crate::read::{GraphFile, InputError, Reading, Text, room};

/// The index of the column of the weights, if any could be it.
fn choose(
    text: &Text,
    drafts: &[Draft],
    fallback: Option<usize>,
    wanted: Option<&str>,
) -> Result<Option<usize>, InputError> {
    match wanted {
        Some(name) if name == "none" && drafts.iter().all(|draft| draft.heading != name) => return Ok(None),
        Some(name) => {
            let columns: Vec<_> = drafts.iter().map(|draft| (draft.heading.as_str(), draft.place)).collect();
            return position(&columns, name).map(Some).map_err(|cause| text.error(cause));
        }
        None => {}
    }
    let best = drafts.iter().filter_map(Draft::rank).max();
    let is_best = |draft: &Draft| best.is_some() && draft.rank() == best;
    // `lanes` must not win just because the `fare` beside it is badly written.
    let is_open = !drafts
        .iter()
        .any(|draft| is_best(draft) && (is_usual(&draft.heading) || is_measure(&draft.heading)));
    let found: Vec<_> =
        (0..drafts.len()).filter(|&at| is_best(&drafts[at]) || is_open && drafts[at].is_spoilt()).collect();
    if found.len() <= 1 {
        return Ok(found.first().copied());
    }
    found.iter().copied().find(|&at| Some(drafts[at].place) == fallback).map(Some).ok_or_else(|| {
        let headings: Vec<_> = found.iter().map(|&at| quote(&drafts[at].heading)).collect();
        text.error(format!(
            "the weights could be {}; choose with --weight COLUMN, or --weight none for 1 each",
            headings.join(" or ")
        ))
    })
}

/// Completes a graph that has its nodes and ends. `fallback` is the place of the weights if several columns could be.
pub fn finish(
    text: &Text,
    mut graph: GraphFile,
    (mut drafts, fallback): (Vec<Draft>, Option<usize>),
    ways: Option<Vec<Way>>,
    reading: &Reading,
) -> Result<GraphFile, InputError> {
    let reverses = direction::take_reverses(text, &mut drafts)?;
    let chosen = choose(text, &drafts, fallback, reading.weight.as_deref())?;
    let is_guess = reading.weight.is_none()
        && chosen.is_some_and(|at| !is_usual(&drafts[at].heading) || drafts[at].numbers.numeric == 0);
    graph.has_columns = true;
    graph.has_decimal_commas = drafts.iter().any(|draft| draft.numbers.has_decimal_commas());
    let column =
        |draft: Draft| Column { values: draft.numbers.amounts(), name: draft.heading, place: draft.place };
    graph.columns = drafts.into_iter().map(column).collect();
    direction::obey(text, &mut graph, ways, (reverses, chosen), reading.undirected)?;

    if let Some(at) = chosen {
        let Column { name, values, place } = graph.columns.remove(at);
        let hint = "it is the only column that could hold the weights; for 1 each, add --weight none";
        let amounts = values.map_err(|error| if is_guess { error.with_hint(hint) } else { error })?;
        (graph.weights, graph.scale, graph.weight_column) = (amounts.units, amounts.scale, Some(name));
        graph.weight_place = place;
    } else {
        graph.weights = text.fits(room::collect(std::iter::repeat_n(1, graph.tails.len())))?;
        graph.weights_are = Some("1 each").filter(|_| !graph.columns.is_empty());
    }
    graph.unused.splice(..0, graph.columns.iter().map(|column| column.name.clone()));
    Ok(graph)
}
