//! Where a file puts its nodes, for a picture. This is a pass of its own, which only `--draw` pays for.
//!
//! No answer depends on it, so a line that makes no sense is passed over, and its node has no place.

use super::tsplib::degrees;
use super::words::Words;
use super::{Format, Places, Text};

/// `text` has been read as a graph with so many nodes.
pub fn read(text: &Text, format: Format, nodes: usize) -> Places {
    match format {
        Format::Tsplib => tsplib(Words::new(text), nodes),
        Format::Stp => stp(Words::new(text), nodes),
        _ => Places::new(),
    }
}

/// Takes `NODE X Y`. A third coordinate is dropped.
fn place(words: &mut Words, places: &mut Places, nodes: usize) {
    let Ok(node) = words.node(nodes) else { return };
    let mut coordinate = || words.word().parse().ok().filter(|value: &f64| value.is_finite());
    if let Some(place) = coordinate().zip(coordinate()) {
        places.resize(nodes, None);
        places[node as usize] = Some(place.into());
    }
}

fn stp(mut words: Words, nodes: usize) -> Places {
    let (mut places, mut is_inside) = (Places::new(), false);
    while words.next_line() {
        let word = words.word();
        if word.eq_ignore_ascii_case("SECTION") {
            is_inside = words.word().eq_ignore_ascii_case("Coordinates");
        } else if is_inside && word.bytes().all(|byte| byte.eq_ignore_ascii_case(&b'D')) {
            place(&mut words, &mut places, nodes);
        }
    }
    places
}

fn tsplib(mut words: Words, nodes: usize) -> Places {
    let (mut own, mut display, mut is_geographical) = (Places::new(), Places::new(), false);
    let mut section = None;
    while words.next_line() {
        if !words.byte().is_ascii_alphabetic() {
            section.iter_mut().for_each(|places: &mut &mut Places| place(&mut words, places, nodes));
            continue;
        }
        section = None;
        match words.keyword().0.to_ascii_uppercase().as_str() {
            "EOF" => break,
            "NODE_COORD_SECTION" => section = Some(&mut own),
            "DISPLAY_DATA_SECTION" => section = Some(&mut display),
            "EDGE_WEIGHT_TYPE" => is_geographical = words.word().eq_ignore_ascii_case("GEO"),
            _ => {}
        }
    }
    if is_geographical {
        own.iter_mut().flatten().for_each(|place| *place = place.map(degrees));
        project(&mut own);
    }
    if display.is_empty() { own } else { display }
}

/// Turns latitudes and longitudes into a map that is true to scale at its middle latitude. It is cut at the date line, or
/// at Greenwich if that makes it narrower.
pub(super) fn project(places: &mut Places) {
    let span = |value: fn(&[f64; 2]) -> f64| {
        let values = || places.iter().flatten().map(value);
        [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
    };
    let [south, north] = span(|place| place[0]);
    let [own, turned] =
        [span(|place| place[1]), span(|place| place[1].rem_euclid(360.0))].map(|[west, east]| east - west);
    let narrowing = south.midpoint(north).clamp(-80.0, 80.0).to_radians().cos();
    for place in places.iter_mut().flatten() {
        let longitude = if turned + 90.0 < own { place[1].rem_euclid(360.0) } else { place[1] };
        *place = [longitude * narrowing, place[0]];
    }
}
