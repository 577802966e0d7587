"""The registry: customers, instruments, standards and reference vehicles."""
