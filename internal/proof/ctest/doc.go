// Package ctest holds the tests of what kernel c gives a C firmware: the header,
// the library, the hooks for FreeRTOS, the example and the manual's recipes.
package ctest
