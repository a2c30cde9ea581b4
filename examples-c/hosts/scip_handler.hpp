// Gives SCIP a constraint that is known only by the rows which cut a point off, and with it a model of secateur's.
#pragma once

#include <objscip/objscip.h>

#include <scip/cons_linear.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "model.hpp"

// Takes a value for each variable, and returns rows that they break. A whole-numbered point gets one unless it is a
// solution. With `is_check` only that matters. A term's literal is the place of its variable, counted from 1.
using Separate = std::function<const Rows &(const std::vector<double> &values, bool is_check)>;

inline double scip_limit(SCIP *scip, int64_t limit) {
    return limit == INT64_MIN   ? -SCIPinfinity(scip)
           : limit == INT64_MAX ? SCIPinfinity(scip)
                                : static_cast<double>(limit);
}

// Adds rows as linear constraints.
inline SCIP_RETCODE add_rows(SCIP *scip, const std::vector<SCIP_VAR *> &variables, const Rows &all) {
    for (const secateur_row &row : all.rows) {
        SCIP_CONS *sum;
        SCIP_CALL(SCIPcreateConsBasicLinear(scip, &sum, "rule", 0, nullptr, nullptr, scip_limit(scip, row.min),
                                            scip_limit(scip, row.max)));
        for (size_t i = row.first; i < row.first + row.length; i++)
            SCIP_CALL(SCIPaddCoefLinear(scip, sum, variables[all.terms[i].literal - 1], all.terms[i].weight));
        SCIP_CALL(SCIPaddCons(scip, sum));
        SCIP_CALL(SCIPreleaseCons(scip, &sum));
    }
    return SCIP_OKAY;
}

class CutHandler : public scip::ObjConshdlr {
public:
    static SCIP_RETCODE add(SCIP *scip, std::vector<SCIP_VAR *> variables, Separate separate) {
        SCIP_CALL(SCIPincludeObjConshdlr(scip, new CutHandler(scip, std::move(variables), std::move(separate)), TRUE));
        SCIP_CONS *constraint;
        SCIP_CALL(create(scip, SCIPfindConshdlr(scip, "cuts"), &constraint));
        SCIP_CALL(SCIPaddCons(scip, constraint));
        return SCIPreleaseCons(scip, &constraint);
    }

    SCIP_DECL_CONSTRANS(scip_trans) override { return create(scip, conshdlr, targetcons); }
    SCIP_DECL_CONSSEPALP(scip_sepalp) override { return cut(scip, conshdlr, false, result); }
    SCIP_DECL_CONSENFOLP(scip_enfolp) override { return cut(scip, conshdlr, true, result); }
    SCIP_DECL_CONSENFOPS(scip_enfops) override { return check(scip, nullptr, result); }
    SCIP_DECL_CONSCHECK(scip_check) override { return check(scip, sol, result); }

    // Moving any variable either way may break the constraint.
    SCIP_DECL_CONSLOCK(scip_lock) override {
        for (SCIP_VAR *variable : variables) {
            if (SCIPconsIsTransformed(cons)) SCIP_CALL(SCIPgetTransformedVar(scip, variable, &variable));
            SCIP_CALL(SCIPaddVarLocksType(scip, variable, locktype, nlockspos + nlocksneg, nlockspos + nlocksneg));
        }
        return SCIP_OKAY;
    }

private:
    std::vector<SCIP_VAR *> variables;
    Separate separate;

    // It separates at every node, and enforces and checks after integrality and the linear constraints.
    CutHandler(SCIP *scip, std::vector<SCIP_VAR *> variables, Separate separate)
        : ObjConshdlr(scip, "cuts", "rows that are found when a point breaks them", 1000000, -2000000, -2000000, 1, -1,
                      1, 0, FALSE, FALSE, TRUE, SCIP_PROPTIMING_BEFORELP, SCIP_PRESOLTIMING_FAST),
          variables(std::move(variables)), separate(std::move(separate)) {}

    static SCIP_RETCODE create(SCIP *scip, SCIP_CONSHDLR *handler, SCIP_CONS **made) {
        return SCIPcreateCons(scip, made, "cuts", handler, nullptr, FALSE, TRUE, TRUE, TRUE, FALSE, FALSE, FALSE, FALSE,
                              FALSE, FALSE);
    }

    const Rows &broken(SCIP *scip, SCIP_SOL *solution, bool is_whole, bool is_check) {
        std::vector<double> values;
        for (SCIP_VAR *variable : variables) {
            const double value = std::clamp(SCIPgetSolVal(scip, solution, variable), 0.0, 1.0);
            values.push_back(is_whole ? std::round(value) : value);
        }
        return separate(values, is_check);
    }

    SCIP_RETCODE check(SCIP *scip, SCIP_SOL *solution, SCIP_RESULT *result) {
        *result = broken(scip, solution, true, true).rows.empty() ? SCIP_FEASIBLE : SCIP_INFEASIBLE;
        return SCIP_OKAY;
    }

    SCIP_RETCODE cut(SCIP *scip, SCIP_CONSHDLR *handler, bool is_whole, SCIP_RESULT *result) {
        const auto &[rows, terms] = broken(scip, nullptr, is_whole, false);
        *result = !rows.empty() ? SCIP_SEPARATED : is_whole ? SCIP_FEASIBLE : SCIP_DIDNOTFIND;
        for (const secateur_row &found : rows) {
            SCIP_ROW *row;
            SCIP_Bool is_empty = FALSE;
            SCIP_CALL(SCIPcreateEmptyRowConshdlr(scip, &row, handler, "cut", scip_limit(scip, found.min),
                                                 scip_limit(scip, found.max), FALSE, FALSE, TRUE));
            SCIP_CALL(SCIPcacheRowExtensions(scip, row));
            for (size_t i = found.first; i < found.first + found.length; i++)
                SCIP_CALL(SCIPaddVarToRow(scip, row, variables[terms[i].literal - 1], terms[i].weight));
            SCIP_CALL(SCIPflushRowExtensions(scip, row));
            // It is forced in. SCIP's selection would drop most rows, as too like each other.
            SCIP_CALL(SCIPaddRow(scip, row, TRUE, &is_empty));
            SCIP_CALL(SCIPreleaseRow(scip, &row));
            if (is_empty) *result = SCIP_CUTOFF;
        }
        return SCIP_OKAY;
    }
};

// Adds the constraints of a model that was sealed with "reserve.separation". variables[i] is binary, and stands for the
// literal `first` + i. The model may have others, and must outlive the search.
inline SCIP_RETCODE add_model(SCIP *scip, const std::vector<SCIP_VAR *> &variables, Model &model,
                              secateur_literal first) {
    std::vector<secateur_literal> literals(variables.size());
    std::iota(literals.begin(), literals.end(), first);
    // Keeps the rows that have only those literals, and numbers these from 1.
    auto own = [first, end = first + static_cast<int>(variables.size()),
                kept = Rows()](const Rows &all) mutable -> const Rows & {
        kept.rows.clear(), kept.terms.clear();
        for (secateur_row row : all.rows) {
            const auto *terms = all.terms.data() + std::exchange(row.first, kept.terms.size());
            const auto is_own = [&](secateur_term term) { return first <= term.literal && term.literal < end; };
            if (!std::all_of(terms, terms + row.length, is_own)) continue;
            for (size_t i = 0; i < row.length; i++)
                kept.terms.push_back({terms[i].weight, terms[i].literal - first + 1});
            kept.rows.push_back(row);
        }
        return kept;
    };
    SCIP_CALL(add_rows(scip, variables, own(model.rows(0, secateur_rules))));
    return CutHandler::add(
        scip, variables, [&model, literals, own](const auto &values, bool is_check) mutable -> const Rows & {
            return own(model.rows(is_check ? 1 : 50, secateur_separate, literals.data(), values.data(), values.size()));
        });
}
