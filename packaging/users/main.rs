//! The cheapest tree on four nodes in which no node has three edges.

use secateur::{Degree, Direction, Error, Solver};

fn main() -> Result<(), Error> {
    let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    let graph = solver.graph(Direction::Undirected, 4, &[0, 0, 0, 1, 2], &[1, 2, 3, 2, 3])?;
    solver.spanning_tree(graph)?;
    solver.degree_limits(graph, Degree::Total, &[0], &[2])?;
    let cost = solver.weight(graph, &[1, 2, 3, 7, 5])?;
    solver.seal()?;
    solver.minimize(cost, [])?;
    println!("total {}", solver.value(cost)?);
    Ok(())
}
