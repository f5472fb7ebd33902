# The libraries that relpoly needs, for conda, mamba or micromamba.
name: relpoly
channels: [conda-forge, nodefaults]
dependencies:
  - libflint >=3
  - gmp
  - mpfr
  - libboost-headers
  - cli11
  - fmt >=12
  - nlohmann_json
  - pugixml
  - libarchive
  - libutf8proc
  - libhwy
  - doctest
