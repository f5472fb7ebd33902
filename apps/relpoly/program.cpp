#include "program.hpp"

#include "arguments.hpp"
#include "batch.hpp"
#include "console.hpp"
#include "destination.hpp"
#include "guard.hpp"
#include "runtime/settings.hpp"
#include "signals.hpp"

namespace relpoly::cli {

int run_program(int count, const char* const* arguments,
                const std::function<void(request::Request&)>& adjust) {
  set_caller(Caller::program);
  handle_signals();
  try {
    Invocation invocation = parse_arguments(count, arguments);
    if (adjust) adjust(invocation.request);
    const Guard guard(invocation.request.options);
    if (invocation.request.command != nullptr)
      return static_cast<int>(run_batch(std::move(invocation.request)));
    Destination(std::nullopt).write(invocation.text);
    return static_cast<int>(Status::done);
  } catch (...) {
    const auto [status, message] = failure_of(std::current_exception());
    print_message(message);
    return static_cast<int>(status);
  }
}

} // namespace relpoly::cli
