// Package cports tests the ports that come with the C manager: FreeRTOS and ThreadX on mocks of
// their kernels, POSIX threads under ThreadSanitizer, and each C library's malloc beside its own.
package cports
