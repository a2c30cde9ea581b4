// Lends a model, or a copy of it, to each thread that asks.
#pragma once

#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>

#include "model.hpp"

class ModelPool {
    struct Return {
        ModelPool *pool;
        void operator()(Model *model) const {
            std::lock_guard lock(pool->mutex);
            pool->idle.push_back(model);
            pool->returned.notify_one();
        }
    };

public:
    // Seals the model, which must outlive the pool.
    explicit ModelPool(Model &model) : idle{&model}, can_copy(model.copy_to(pattern)) { prepare(model); }

    // A model that no other thread has, for as long as the result lives. One with a custom filter cannot be copied, so
    // the threads take turns with it.
    std::unique_ptr<Model, Return> borrow() {
        std::unique_lock lock(mutex);
        if (idle.empty() && can_copy) {
            Model &copy = copies.emplace_back();
            if (!pattern.copy_to(copy)) throw std::logic_error("a copy of the model cannot be copied");
            lock.unlock();
            prepare(copy);
            return {&copy, {this}};
        }
        returned.wait(lock, [this] { return !idle.empty(); });
        Model *model = idle.back();
        idle.pop_back();
        return {model, {this}};
    }

private:
    std::mutex mutex;
    std::condition_variable returned;
    // Copies are made of this one, since it is never lent.
    Model pattern;
    std::list<Model> copies;
    std::vector<Model *> idle;
    bool can_copy;

    // What holds anyway is deduced once, and not in each later call.
    static void prepare(Model &model) {
        model(secateur_seal);
        model(secateur_propagate, SECATEUR_EFFORT_FULL);
    }
};
