//! `--threads`, on searches that outlast the first thread's head start. Limits are in `limits.rs`.

use crate::support::{Folder, VALLEY, complete, ids, root, without_stats};

#[test]
fn counts_are_exact() {
    let folder =
        Folder::new(complete(7)).with("rows", (0..8).map(|row| format!("r{row},1,8\n")).collect::<String>());
    let alone = folder.json("tree g --roots 1,2 --count");
    let shared = folder.json("tree g --roots 1,2 --count --threads 3");
    assert!(shared["stats"]["arena_bytes"].as_u64() > alone["stats"]["arena_bytes"].as_u64());
    assert_eq!(without_stats(shared), without_stats(alone));
    assert_eq!(folder.count("alldiff rows --threads 2"), 40320);
}

#[test]
fn the_memory_cap_is_for_all_threads_together() {
    let (folder, line) = (Folder::new(complete(7)), "tree g --roots 1,2 --count");
    let alone = folder.json(line);
    let one = alone["stats"]["arena_bytes"].as_u64().unwrap();
    for (cap, least) in [(one + one / 2, one), (5 * one, 2 * one - one / 8)] {
        let answer = folder.json(&format!("{line} --threads 64 --memory {cap}"));
        assert!((least..=cap).contains(&answer["stats"]["arena_bytes"].as_u64().unwrap()), "{cap}: {answer}");
        assert_eq!(answer["solutions"], alone["solutions"]);
    }
}

#[test]
fn optima_and_proofs_are_exact() {
    // Subset sum: each leaf takes a free arc to the root or one that costs an even amount.
    let weights: Vec<i64> = (1..=17).map(|leaf: i64| 2 * (leaf.pow(7) % 1_000_003 + 500_000)).collect();
    let arcs = (0..).zip(&weights).map(|(leaf, weight)| format!("n{leaf},root,0\nn{leaf},root,{weight}\n"));
    let (folder, target) = (Folder::new(arcs.collect::<String>()), (weights.iter().sum::<i64>() / 2) | 1);
    let sums = weights
        .iter()
        .fold(vec![0], |sums, weight| sums.iter().flat_map(|sum| [*sum, sum + weight]).collect());
    let least = sums.into_iter().filter(|&sum| sum >= target).min().unwrap();

    let best = folder.json(&format!("tree g --roots root --limit weight={target}.. --minimize --threads 2"));
    assert!(best["status"] == "optimal" && best["objective"] == least && best["bound"] == least, "{best}");
    assert!(ids(&best).iter().map(|id| (id - 1) / 2).eq(0..=weights.len()));
    let line = format!("tree g --roots root --limit weight={target}.. --minimize --set budget.work=1 --json");
    let alone = folder.run(&line).json();
    assert!(
        best["stats"]["arena_bytes"].as_u64() > alone["stats"]["arena_bytes"].as_u64(),
        "no thread began"
    );
}

#[test]
fn what_is_short_or_has_no_search_is_as_on_one_thread() {
    let folder =
        Folder::new(VALLEY).with("school", std::fs::read(root().join("samples/school.csv")).unwrap());
    for line in [
        "tour g",
        "tour g --minimize",
        "tour g --count",
        "tour g --filter",
        "tour g --max-cost 3 --why",
        "timetable school",
    ] {
        let (alone, shared) = (folder.json(line), folder.json(&format!("{line} --threads 4")));
        assert!(
            ["decisions", "failures", "arena_bytes"]
                .iter()
                .all(|key| alone["stats"][key] == shared["stats"][key])
        );
        assert_eq!(without_stats(alone), without_stats(shared), "{line}");
    }
    folder.refuses("tour g --threads 0", &["--threads", "from 1"]);
}
