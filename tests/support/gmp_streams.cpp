// A failed check prints its integers. Linux distributions build gmpxx's operators for libstdc++ alone.
#include <gmpxx.h>

#include <ostream>

#if defined(_LIBCPP_VERSION) && defined(__linux__)
std::ostream& operator<<(std::ostream& out, mpz_srcptr value) { return out << mpz_class(value).get_str(); }
std::ostream& operator<<(std::ostream& out, mpq_srcptr value) { return out << mpq_class(value).get_str(); }
#endif
