// The whole public interface. docs/cpp.md introduces it.
#pragma once

#include <relpoly/bases.hpp>
#include <relpoly/bounds.hpp>
#include <relpoly/census.hpp>
#include <relpoly/checkpoint.hpp>
#include <relpoly/cross_check.hpp>
#include <relpoly/draw.hpp>
#include <relpoly/ensemble.hpp>
#include <relpoly/error.hpp>
#include <relpoly/interval.hpp>
#include <relpoly/invariants.hpp>
#include <relpoly/lattice.hpp>
#include <relpoly/multivariate.hpp>
#include <relpoly/network.hpp>
#include <relpoly/options.hpp>
#include <relpoly/polynomial.hpp>
#include <relpoly/read.hpp>
#include <relpoly/recurrence.hpp>
#include <relpoly/reliability.hpp>
#include <relpoly/roots.hpp>
#include <relpoly/series.hpp>
#include <relpoly/structure.hpp>
#include <relpoly/tube.hpp>
#include <relpoly/verify.hpp>
#include <relpoly/write.hpp>
