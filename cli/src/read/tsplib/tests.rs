use crate::read::testing::*;

const POINTS: &str = "NAME : t\nTYPE: TSP (remark)\nDIMENSION:3\nedge_weight_type : euc_2d \n\
    NODE_COORD_SECTION\n0002 3.0e+00 0\n1 0 0\n3 3 4\n EOF\n";

fn explicit(kind: &str, nodes: usize, layout: &str, entries: &str) -> String {
    format!(
        "TYPE: {kind}\nDIMENSION: {nodes}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n\
         EDGE_WEIGHT_SECTION\n{entries}\n"
    )
}

fn hcp(format: &str, data: &str) -> String {
    format!("TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: {format}\nEDGE_DATA_SECTION\n{data}\n")
}

#[test]
fn coordinates_make_a_complete_graph() {
    assert_eq!(show(POINTS), "1>2:3 1>3:5 2>3:4");
    assert_eq!(show(&POINTS.replace(" EOF\n", "")), "1>2:3 1>3:5 2>3:4");
    assert!(!read(POINTS).directed && read(POINTS).precedences.is_none());
}

#[test]
fn every_layout_gives_the_same_graph() {
    for (layout, entries) in [
        ("FULL_MATRIX", "0 12 13 14 12 0\n23 24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12 13 23 14 24 34"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0\nDISPLAY_DATA_SECTION\n1 0.5 0.5\nEOF"),
    ] {
        let arcs = show(&explicit("TSP", 4, layout, entries));
        assert_eq!(arcs, "1>2:12 1>3:13 1>4:14 2>3:23 2>4:24 3>4:34", "{layout}");
    }
}

#[test]
fn an_asymmetric_matrix_keeps_zeros_and_drops_its_diagonal() {
    let file = explicit("ATSP", 3, "FULL_MATRIX", "99 0 2\n3 99 -1\n5 6 99\nFIXED_EDGES_SECTION\n3 1\n-1");
    assert_eq!(show(&file), "1>2:0 1>3:2 2>1:3 2>3:-1 3>1:5 3>2:6");
    assert_eq!(read(&file).fixed_arcs, [4]);
}

#[test]
fn sop_marks_are_precedences_and_no_arcs() {
    for lead in ["3\n", ""] {
        let file = explicit("SOP", 3, "FULL_MATRIX", &format!("{lead}0 4 9\n-1 0 5\n-1 -1 0"));
        assert_eq!(show(&file), "1>2:4 1>3:9 2>3:5");
        assert_eq!(read(&file).precedences.unwrap(), [(0, 1), (0, 2), (1, 2)]);
    }
}

#[test]
fn listed_edges_keep_their_order() {
    let file = hcp("EDGE_LIST", "3 1\n1 2\n-1\nFIXED_EDGES :\n2 1\n-1");
    assert_eq!(show(&file), "3>1:1 1>2:1");
    assert_eq!(read(&file).fixed_arcs, [1]);
    assert_eq!(show(&hcp("EDGE_LIST", "3 1\nEOF")), "3>1:1");
    assert_eq!(show(&hcp("ADJ_LIST", "1 3 2 -1\n2 1\n3 -1\n-1")), "1>3:1 1>2:1 2>3:1");
    let sparse = POINTS.replace(" EOF", "EDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n3 1\n-1 -1");
    assert_eq!(show(&sparse), "3>1:5");
}

#[test]
fn routes_have_a_depot_and_values_by_node() {
    let terms =
        "CAPACITY: 9\nDISTANCE: 40\nSERVICE_TIME: 2\nDEMAND_SECTION\n2 0\n1 4\n3 5\nDEPOT_SECTION\n2\n-1";
    for (entries, directed) in [("0 1 2 1 0 3 2 3 0", false), ("0 1 2 1 0 3 2 4 0", true)] {
        let graph = read(&(explicit("CVRP", 3, "FULL_MATRIX", entries) + terms));
        assert_eq!(
            (graph.directed, graph.terms.depot, graph.terms.capacity),
            (directed, Some(1), Some(9.into()))
        );
        assert_eq!(graph.by_node.demand.unwrap(), [4, 0, 5].map(|demand| Some(demand.into())));
        assert_eq!(graph.by_node.due.unwrap(), [None, Some(40.into()), None]);
        assert_eq!(graph.by_node.service.unwrap(), [Some(2.into()), None, Some(2.into())]);
    }
}

#[test]
fn names_the_line_and_the_cause() {
    let changed = |old, new| POINTS.replace(old, new);
    refused(&changed("TSP", "TOUR"), "f:2: TYPE `TOUR` is not read");
    refused(&changed("TSP", "CVRP"), "f: there is no CAPACITY");
    refused(&changed(" EOF", "DEPOT_SECTION\n1\n2\n-1"), "f:11: found a second depot");
    refused(&changed(" EOF", "DEMAND_SECTION\n1 0\nEOF"), "f:10: the demands end after 1 of 3 nodes");
    refused(&changed("euc_2d", "SPECIAL"), "f:4: EDGE_WEIGHT_TYPE `SPECIAL` is not read");
    refused(&changed("euc_2d", "EUC_3D"), "f:6: a coordinate is missing");
    refused(&changed(":3", ":4"), "f:8: the coordinates end after 3 of 4 nodes");
    refused(&changed(":3", ":2"), "f:8: there is no node 3");
    refused(&changed(":3", ":0"), "f:3: the graph has 0 nodes");
    refused(&changed(":3", ":30000"), "f:5: the complete graph on 30000 nodes is too large");
    refused(&changed("3 3 4", "1 3 4"), "f:8: node 1 comes twice among the coordinates");
    refused(&changed("3 3 4", "3 3 NaN"), "f:8: the coordinate `NaN` is not a number");
    refused(&changed("3 3 4", "3 3 4 5"), "f:8: found `5` where the line should end");
    refused(&changed("3 3 4", "3 3 1e30"), "f: nodes 1 and 3 are too far apart");
    refused(&POINTS[..POINTS.find("NODE").unwrap()], "f: there is no NODE_COORD_SECTION");
    refused(&explicit("TSP", 3, "UPPER_ROW", "1 2\nEOF"), "f:6: the matrix ends after 2 of 3 entries");
    refused(&explicit("TSP", 3, "UPPER_ROW", "1 2 3\n4"), "f:7: the matrix goes on past its 3 entries");
    refused(&explicit("TSP", 3, "UPPER_ROW", "1 NaN 3"), "f:6: the weight `NaN` is not a number");
    refused(&explicit("TSP", 2, "FULL_MATRIX", "0 1\n2 0"), "f:7: the weight from 2 to 1 is 2, but 1");
    refused(&explicit("SOP", 2, "FULL_MATRIX", "2\n0 1\n-1"), "f:8: the matrix ends after 3 of 4");
    refused(&hcp("EDGE_LIST", "1 2"), "f:5: the file ends inside a list");
    refused(&hcp("EDGE_LIST", "1 2 3\n2 3 1\n-1"), "f:5: found `3` where the line should end");
    refused(&hcp("EDGE_LIST", "1 2\n-1\nFIXED_EDGES_SECTION\n1 3\n-1"), "f:8: the fixed edge 1 3 is not");
}
