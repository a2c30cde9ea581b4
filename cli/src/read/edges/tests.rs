use crate::read::testing::*;

#[track_caller]
fn show_with(body: &str, flags: &str) -> String {
    arcs_of(&read_with(body, flags).unwrap())
}

#[test]
fn many_spellings_give_one_graph() {
    for body in [
        "007,Zoë,3\nZoë,7,-4",
        "# roads\n007 Zoë 3.0\n\nZoë 7 -4\n",
        "007,,Zoë,3,\nZoe\u{308},,7,-4,\n,,,,",
        "From,To,Weight\r\n007,Zoë,3\r\nZoë,7,-4\r\n",
        "Cost (EUR);TARGET;source_id\n3,0;Zoë;007\n-4;7;Zoë",
        "\ttail\thead\tlength\n0\t007\tZoë\t3\n1\tZoë\t7\t-4",
        "007\tZoë\t3.000\nZoë\t7\t-4.000",
        "#\tfrom\tto\tweight\n007\tZoë\t3\nZoë\t7\t-4",
        "#\tfrom\tto\tweight\n1\t007\tZoë\t3\n2\tZoë\t7\t-4",
        ",,from,to,cost\n,0,007,Zoë,3\n,1,Zoë,7,-4",
        "#,from,to,cost\nE1,007,Zoë,3\nE2,Zoë,7,-4",
        "# from to lanes length_m\n007 Zoë 1 3\nZoë 7 2 -4",
        "# from to km minutes\n007 Zoë 3 1\nZoë 7 -4 2",
        "# from -> to\n007 Zoë 3\nZoë 7 -4",
        "u,v,distance\n007,Zoë,3\nZoë,7,-4",
        "id,u,v,key,length\n1,007,Zoë,0,3\n2,Zoë,7,0,-4",
        "City A,City B,km\n007,Zoë,3\nZoë,7,-4",
        "to_stop,from_stop,road,price\nZoë,007,A1,$3\n7,Zoë,66,-$4",
        "id,from,to,minutes\n1,007,Zoë,3\n2,Zoë,7,-4",
        "id,name,length,u,v\n1,p,3,007,Zoë\n2,q,-4,Zoë,7",
        "u,v,length,x,y\n007,Zoë,3,0,0\nZoë,7,-4,1,1",
        "a,b,length,start,end\n007,Zoë,3,0,5\nZoë,7,-4,1,6",
        "start_station,end_station,duration\n007,Zoë,3\nZoë,7,-4",
        "from,to,cost per edge\n007,Zoë,3\nZoë,7,-4",
        "from,to,km,departure time\n007,Zoë,3,8:30\nZoë,7,-4,9:00",
        "km,from,to\n3,007,Zoë\n-4,Zoë,7",
        "from,to,fuel_cost,\"Cost\n(EUR)\",weight_limit\n007,Zoë,9,3,1\nZoë,7,9,-4,1",
    ] {
        assert_eq!(show(body), "007>Zoë:3 Zoë>7:-4", "{body}");
    }
}

#[test]
fn nodes_come_in_order_of_first_mention() {
    let graph = read("from,to\nb,a\nc,b");
    assert_eq!((graph.directed, graph.tails, graph.heads), (true, vec![0, 2], vec![1, 0]));
    let graph = read(&(0..1500).map(|row| format!("stop {row},stop {}\n", row + 1)).collect::<String>());
    assert!(graph.tails.into_iter().eq(0..1500) && graph.heads.into_iter().eq(1..=1500));
}

#[test]
fn arcs_weigh_one_only_if_no_column_could_be_a_weight() {
    for body in
        ["a,b", "source,target\na,b", "from,to,road\na,b,A1", "from,to,id\na,b,17", "from,to,note\na,b,"]
    {
        assert_eq!(show(body), "a>b:1", "{body}");
    }
    for cell in ["#N/A", "NaN", "about 7", "7 furlongs"] {
        let body = format!("from,to,way\na,b,{cell}");
        refused(&body, &format!("f:2: in column `way`, the value `{cell}` is not a number"));
        assert_eq!(show_with(&body, "--weight none"), "a>b:1");
    }
    refused("from,to,km\na,b,", "f:2: in column `km`, the value is missing");
}

#[test]
fn nodes_may_have_the_names_of_headings() {
    assert_eq!(show("source,target,7"), "source>target:7");
    assert_eq!(show("source,a\na,target"), "source>a:1 a>target:1");
    assert_eq!(show("u,v\nv,w"), "u>v:1 v>w:1");
    assert_eq!(show("x,y\ny,z"), "x>y:1 y>z:1");
    assert_eq!(show("from,to\nto,from"), "to>from:1");
    assert_eq!(show("a,sum\nb,sum"), "a>sum:1 b>sum:1");
    assert_eq!(show("0 1 2\n1 2 5"), "0>1:2 1>2:5");
}

#[test]
fn each_doubt_names_a_flag_that_settles_it() {
    for (body, flag, arcs) in [
        ("Van,Naar,Kosten\na,b,2", "--header yes", "a>b:2"),
        ("from,to,2024\na,b,1", "--header yes", "a>b:1"),
        ("u,v\na,b", "--header yes", "a>b:1"),
        ("left,right\n1,2", "--header yes", "1>2:1"),
        ("Van,Naar\na,b\nb,c", "--header no", "Van>Naar:1 a>b:1 b>c:1"),
        ("Roads of 2024\na b 3\nb c 4", "--header yes", "a>b:3 b>c:4"),
        ("source,target\nsource,a", "--header no", "source>target:1 source>a:1"),
        ("0,1,2\n0,1,30", "--header yes", "0>1:30"),
        ("0,1\na,b", "--header yes", "a>b:1"),
        ("3 2\n1 2\n2 3", "--header no", "3>2:1 1>2:1 2>3:1"),
        ("from,to,cost,weight\na,b,1,2", "--weight", ""),
        ("from,to,km,minutes\na,b,1,2", "--weight none", "a>b:1"),
        ("a,b,1\nb,c,2\nTotal,-,3", "--no-totals", "a>b:1 b>c:2 Total>-:3"),
        ("from,to\nMean,-\na,b", "--no-totals", "Mean>-:1 a>b:1"),
        ("a,b\nB,c", "--similar-names same", "a>b:1 b>c:1"),
        ("1,2.0\n2,5", "--similar-names different", "1>2.0:1 2>5:1"),
        ("a;b;1.250", "--decimal-mark point", "a>b:1.25"),
        ("a;b;1.250", "--decimal-mark comma", "a>b:1250"),
        ("A,0,7\nB,4,3\nC,9,3", "--format edges", "A>0:7 B>4:3 C>9:3"),
        ("10,20\n30,20\n40,50\n60,70", "--format edges", "10>20:1 30>20:1 40>50:1 60>70:1"),
        ("1 6 2\n2 7 2\n3 1 5\n4 1 1\n5 3 3", "--format points", ""),
        ("a,b,cost,x,y\np,q,1,0,0\nq,r,2,3,4", "--format edges", "p>q:1 q>r:2"),
        ("name,geometry\np,POINT (1 2)", "--format edges", "name>geometry:1 p>POINT (1 2):1"),
        ("3 3 4\n1 2 5\n2 3 5\n1 3 5\n3 1 5", "--header no", "3>3:4 1>2:5 2>3:5 1>3:5 3>1:5"),
        ("from,to,lanes,fare\na,b,2,USD 5", "--weight none", "a>b:1"),
        ("0,0\n1.5,2\n3,4", "--format points", "1>2:2.5 1>3:5 2>3:2.5"),
    ] {
        let message = read_with(body, "").expect_err(body).to_string();
        assert!(message.contains(flag), "{message}");
        assert!(arcs.is_empty() || show_with(body, flag) == arcs, "{body}");
    }
    assert_eq!(show_with("from,to,km,Time (min)\na,b,1,2", "--weight time"), "a>b:2");
    assert_eq!(show_with("a b 1 2", "--weight 4"), "a>b:2");
    let places = "Ort,Ost,Nord\na,0,0\nb,1.5,2\nc,3,4";
    fails(
        read_with(places, "--header yes"),
        "f:1: `Ort,Ost,Nord` could start an edge list or a table of points",
    );
    assert_eq!(show_with(places, "--header yes --format points"), "a>b:2.5 a>c:5 b>c:2.5");
}

#[test]
fn names_the_line_and_the_cause() {
    for (body, start) in [
        ("# nothing", "f: there is no arc"),
        ("from,to", "f:1: `from,to` is a header but no arc"),
        ("Roads\na,b", "f:1: `Roads` is one cell"),
        ("a,b,1O\nb,c,2", "f:1: `a,b,1O` could be a header, or an arc whose weight `1O`"),
        ("to,x,weight\n1,2,3", "f:1: `to,x,weight` could be a header"),
        ("a b\t7\nb c\t8", "f:1: `a b,7` could be one node and another"),
        ("from,source,to\na,b,c", "f:1: `from` and `source` could both be the column `from`"),
        ("a,b,1\n\nb,c,NaN", "f:3: the weight `NaN` is not a number"),
        ("from,to,km\na,b,?\nb,c,2", "f:2: in column `km`, the value `?` is not a number"),
        ("a b {'weight': 3}\nb c {'weight': 4}", "f:1: `a,b,{'weight':,3}` has its values in a dictionary"),
        ("from,to,length,unit\na,b,500,m\nb,c,4,km", "f:3: `km` is another unit than those above"),
        ("a b {'t': 3}\na c {'t': 4}\nb c {'t': 5}", "f:1: `a,b,{'t':,3}` has its values in a dictionary"),
        ("a,b,1\nb,c,", "f:2: the weight is missing"),
        ("a,b,1\nb,c", "f:2: this row has 2 cells but line 1 has 3"),
        ("a,b,\nb,c,1", "f:2: this row has 3 cells but line 1 has 2"),
        ("a,b,,5\nb,c,1,5", "f:2: column 3 holds `1` here but is empty on line 1"),
        ("a,b,1\nTotal,,1", "f:2: the arc's end is missing from column 2"),
        ("a,b\nb,#REF!", "f:2: the arc's end `#REF!` is a spreadsheet's error value"),
        ("from,to\na,b\nfrom,to", "f:3: this row repeats the header"),
    ] {
        refused(body, start);
    }
}

#[test]
fn a_column_is_judged_when_it_is_asked_for() {
    let graph = read("from,to,Cost,fuel,road,x,x\na,b,1,2.5,66,0,0\nb,c,3,4,A1,0,0");
    assert_eq!(
        (graph.weight_column.as_deref(), graph.unused.join(" ")),
        (Some("Cost"), "fuel road x x".into())
    );
    assert_eq!(
        ["cost", "weight", "fuel"].map(|name| graph.column(name).unwrap().units),
        [[1, 3], [1, 3], [25, 40]]
    );
    fails(graph.column("road"), "f:3: in column `road`, the value `A1` is not a number");
    fails(graph.column("x"), "f: several columns are called `x`");
    fails(graph.column("to"), "f: there is no column `to`; the columns are `Cost`, `fuel`, `road`");
    assert_eq!(read("a b 1 2").column("4").unwrap().units, [2]);
}

#[test]
fn a_stated_direction_is_obeyed() {
    for (body, is_directed, arcs) in [
        ("Source,Target,Type\na,b,Undirected\nb,a,Undirected", false, "a>b:1 b>a:1"),
        ("from,to,Type,km\na,b,Directed,2\nb,c,Undirected,3", true, "a>b:2 b>c:3 c>b:3"),
        ("from,to,type\na,b,road\nb,c,rail", true, "a>b:1 b>c:1"),
        ("from,to,type\na,b,road\nb,c,both", true, "a>b:1 b>c:1"),
        ("from,to,type\na,b,forward\nb,c,both", true, "a>b:1 b>c:1 c>b:1"),
        ("from,to,kind\na,b,two-way\nb,c,One way", true, "a>b:1 b>c:1 b>a:1"),
        ("from,to,oneway\na,b,\nb,c,yes\nc,d,-1", true, "a>b:1 b>c:1 d>c:1 b>a:1"),
        ("from,to,One-way street\na,b,no\nb,c,yes", true, "a>b:1 b>c:1 b>a:1"),
        ("from,to,one-way fare\na,b,1\nb,c,0", true, "a>b:1 b>c:0"),
        ("from,to,traffic direction\na,b,both\nb,c,forward", true, "a>b:1 b>c:1 b>a:1"),
        ("from,to,Both ways\na,b,1\nb,c,TRUE", false, "a>b:1 b>c:1"),
        ("u,v,oneway,length\na,b,False,2\nb,a,False,2\nb,c,True,3", true, "a>b:2 b>a:2 b>c:3"),
        (
            "source,target,cost,reverse_cost\na,b,1,2.5\nb,c,-1,4\nc,d,-1,-1\nd,a,3,-1",
            true,
            "a>b:1 c>b:4 d>a:3 b>a:2.5",
        ),
        ("from,to,cost,cost_back,return_date\na,b,1,4,May", true, "a>b:1 b>a:4"),
        ("source,target,cost,reverse_co,one_way\na,b,2,2,2", false, "a>b:2"),
    ] {
        let graph = read(body);
        assert_eq!((graph.directed, arcs_of(&graph).as_str()), (is_directed, arcs), "{body}");
    }
    let ways = "source,target,length,cost,reverse_cost\na,b,7,-1,2\nb,c,8,3,4";
    let graph = read_with(ways, "--weight length").unwrap();
    assert_eq!(
        (arcs_of(&graph).as_str(), graph.column("cost").unwrap().units),
        ("b>a:7 b>c:8 c>b:8", &[2, 3, 4][..])
    );

    refused("from,to,direction\na,b,north", "f:2: `north` in column `direction` is no direction");
    refused("from,to,type\na,b,road\nb,c,undirected", "f:2: `road` in column `type` is no direction");
    refused("from,to,km,reverse_time\na,b,1,2", "f: the column `reverse_time` seems to be for the way back");
    assert_eq!(show_with("from,to,direction\na,b,north", "--undirected"), "a>b:1");
}
