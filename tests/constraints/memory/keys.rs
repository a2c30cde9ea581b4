//! The size query has a key for each posting function, and takes any of them at any size.

use secateur::buffer_size;

/// The methods in `src/solver` that change a solver, but for those of the files that add nothing to a model.
fn posting_functions() -> Vec<String> {
    let others = ["cores", "host", "mod", "options", "rows", "seal", "solve", "split", "stateless"];
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/solver")).unwrap();
    let files = files.map(|file| file.unwrap().path());
    let mut names = Vec::new();
    for file in
        files.filter(|file| file.is_file() && !others.iter().any(|it| file.ends_with(format!("{it}.rs"))))
    {
        let text = std::fs::read_to_string(file).unwrap();
        let blocks = text.split("\nimpl").filter(|block| block.lines().next().unwrap().contains(" Solver<"));
        for function in blocks.flat_map(|block| block.split("\n    pub fn ").skip(1)) {
            let (name, rest) = function.split_once('(').unwrap();
            names.extend(
                rest.trim_start().starts_with("&mut self").then(|| name.split('<').next().unwrap().into()),
            );
        }
    }
    names
}

#[test]
fn each_posting_function_has_a_key_that_takes_memory() {
    let names = posting_functions();
    assert!(names.len() > 40 && names.contains(&"custom_filter".into()), "{names:?}");
    let model = [("nodes", 9), ("arcs", 30), ("graph", 1), ("tree", 1), ("path", 1), ("only_if", 1)];
    for name in &names {
        let key = match &name[..] {
            "characteristic" => "narc",
            "successor_or_self" => "successor",
            "set_weight" => continue,
            name => name,
        };
        let size = buffer_size(model.into_iter().chain([(key, 50)]))
            .unwrap_or_else(|error| panic!("{key}: {error}"));
        assert!(size > buffer_size(model).unwrap(), "{key} takes nothing");
    }
}

#[test]
fn the_query_takes_lists_that_no_sample_could_hold() {
    let many = 100_000_000;
    for (key, list) in
        [("change", "change.variables"), ("linear", "terms"), ("degrees", "nodes"), ("weight", "arcs")]
    {
        let [short, long] = [1000, many].map(|len| buffer_size([(key, 1), (list, len)]).unwrap() as u64);
        assert!(short < many && long > 8 * many, "{key}");
    }
}

#[test]
fn the_query_takes_all_keys_at_once_on_a_small_stack() {
    let promised = include_str!("../../../ffi-tests/promised.txt").lines();
    let promised = promised.filter_map(|line| line.strip_prefix("key ").map(String::from));
    let posted = posting_functions().into_iter().flat_map(|name| [format!("{name}.variables"), name]);
    // An option takes any number, or only a few.
    let is_count = |key: &str| buffer_size([(key, 17)]).is_ok() && buffer_size([(key, 1 << 29)]).is_err();
    let keys = promised.chain(posted).filter(|key| is_count(key) && !key.ends_with("directed"));
    let keys = std::collections::BTreeSet::from_iter(keys);
    assert!(keys.len() > 90, "{keys:?}");
    // These make the longest samples.
    let query = || [17, 37].map(|count| buffer_size(keys.iter().map(|key| (&key[..], count))).unwrap());
    std::thread::scope(|scope| {
        let sizes = std::thread::Builder::new().stack_size(96 << 10).spawn_scoped(scope, query).unwrap();
        assert!(sizes.join().unwrap().is_sorted());
    });
}
