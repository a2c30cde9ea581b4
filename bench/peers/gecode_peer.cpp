// Runs Gecode on one instance and prints the same lines as __main__.py.
//
// Usage: gecode_peer hampath|alldiff FILE [--time-limit S] [--variant dom|val]
//        gecode_peer --version
//
// The variant is the consistency of the circuit constraint. Gecode cannot
// interrupt a propagation, so the time limit does not apply to alldiff.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <gecode/int.hh>
#include <gecode/search.hh>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using namespace Gecode;
using Successors = std::vector<std::vector<int>>;
using Pairs = std::vector<std::pair<int, int>>;

void announce(const char* event) {
  std::puts(event);
  std::fflush(stdout);
}

// getrusage would count the memory of the process that started this one.
long peak_kb() {
  std::ifstream status("/proc/self/status");
  long size = 0;
  for (std::string word; status >> word;)
    if (word == "VmHWM:") status >> size;
  return size;
}

class Stopwatch {
 public:
  Stopwatch() {
    announce("started");
    cpu_start_ = std::clock();
    start_ = Clock::now();
  }

  double model_built() { return built_ = elapsed(); }

  void stop() {
    seconds_ = elapsed();
    cpu_ = double(std::clock() - cpu_start_) / CLOCKS_PER_SEC;
    peak_kb_ = peak_kb();
    announce("stopped");
  }

  // Prints the answer, with its pairs under the given key.
  void report(const char* status, unsigned long failures, const char* key,
              const Pairs& pairs) const {
    std::printf(
        "{\"status\": \"%s\", \"seconds\": %.7f, \"solve_seconds\": %.7f, "
        "\"cpu_seconds\": %.7f, \"failures\": %lu, \"peak_kb\": %ld, \"%s\": [",
        status, seconds_, seconds_ - built_, cpu_, failures, peak_kb_, key);
    for (std::size_t i = 0; i < pairs.size(); ++i)
      std::printf("%s[%d,%d]", i ? "," : "", pairs[i].first, pairs[i].second);
    announce("]}");
  }

 private:
  using Clock = std::chrono::steady_clock;

  double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  Clock::time_point start_;
  std::clock_t cpu_start_;
  double built_ = 0, seconds_ = 0, cpu_ = 0;
  long peak_kb_ = 0;
};

// Reads a DIMACS digraph and closes it with the arc from the last node to the
// first, so that its circuits are the Hamiltonian paths between the two.
Successors read_closed_digraph(std::istream& in) {
  Successors next;
  for (std::string line, word; std::getline(in, line);) {
    std::istringstream fields(line);
    char tag = 0;
    int u = 0, v = 0;
    fields >> tag;
    if (tag == 'p' && fields >> word >> u) next.resize(u);
    if (tag == 'a' && fields >> u >> v && v != 1 && u != v)
      next.at(u - 1).push_back(v - 1);
  }
  if (next.size() < 2) throw std::runtime_error("not a DIMACS digraph");
  next.back() = {0};
  return next;
}

Pairs read_intervals(std::istream& in) {
  Pairs rows;
  std::string line;
  std::getline(in, line);
  for (int low, high; std::getline(in, line);) {
    if (std::sscanf(line.c_str(), "%*[^,],%d,%d", &low, &high) != 2)
      throw std::runtime_error("bad row: " + line);
    rows.emplace_back(low, high);
  }
  return rows;
}

struct Model : Space {
  IntVarArray x;

  explicit Model(std::size_t size) : x(*this, int(size)) {}
  Model(Model& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new Model(*this); }
};

void hampath(const Successors& next, double limit, IntPropLevel level) {
  Stopwatch watch;
  const int n = int(next.size());
  Model model(n);
  for (int u = 0; u < n; ++u) {
    if (next[u].empty()) {
      watch.stop();
      return watch.report("infeasible", 0, "arcs", {});
    }
    model.x[u] = IntVar(model, IntSet(IntArgs(next[u])));
  }
  circuit(model, model.x, level);
  branch(model, model.x, INT_VAR_AFC_SIZE_MAX(0.99), INT_VAL_RND(Rnd(1)));

  const double built = watch.model_built();
  Search::TimeStop stop(std::max(0L, long((limit - built) * 1000)));
  Search::Options options;
  options.stop = &stop;
  options.cutoff = Search::Cutoff::luby(50);
  options.c_d = std::max(8, n / 200);  // A copy is O(n): keep few of them.
  RBS<Model, DFS> engine(&model, options);
  const std::unique_ptr<Model> solution(engine.next());
  watch.stop();

  Pairs arcs;
  for (int u = 0; solution && u < n - 1; ++u) arcs.emplace_back(u, solution->x[u].val());
  const char* failed = engine.stopped() ? "unknown" : "infeasible";
  watch.report(solution ? "feasible" : failed, engine.statistics().fail, "arcs", arcs);
}

void alldiff(const Pairs& rows) {
  Stopwatch watch;
  Model model(rows.size());
  for (int i = 0; i < model.x.size(); ++i)
    model.x[i] = IntVar(model, rows[i].first, rows[i].second);
  distinct(model, model.x, IPL_BND);

  watch.model_built();
  const bool failed = model.status() == SS_FAILED;
  watch.stop();

  if (failed) return watch.report("infeasible", 1, "bounds", {});
  Pairs bounds;
  for (const IntVar& x : model.x) bounds.emplace_back(x.min(), x.max());
  watch.report("feasible", 0, "bounds", bounds);
}

void run(const std::vector<std::string>& args) {
  const std::runtime_error usage(
      "usage: gecode_peer hampath|alldiff FILE [--time-limit S] [--variant dom|val]");
  if (args.size() == 1 && args[0] == "--version") return announce(GECODE_VERSION);
  if (args.size() < 2 || args.size() % 2 != 0) throw usage;
  double limit = 20;
  IntPropLevel level = IPL_DOM;
  for (std::size_t i = 2; i < args.size(); i += 2) {
    const std::string &option = args[i], &value = args[i + 1];
    if (option == "--time-limit") limit = std::stod(value);
    else if (option == "--variant" && value == "dom") level = IPL_DOM;
    else if (option == "--variant" && value == "val") level = IPL_VAL;
    else throw usage;
  }
  std::ifstream in(args[1]);
  if (!in) throw std::runtime_error("cannot read " + args[1]);
  if (args[0] == "hampath") hampath(read_closed_digraph(in), limit, level);
  else if (args[0] == "alldiff") alldiff(read_intervals(in));
  else throw usage;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "gecode_peer: %s\n", error.what());
    return 1;
  }
}
