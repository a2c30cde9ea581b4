# Checks that need more than cargo.
.PHONY: hosts firmware

hosts:
	@examples-c/hosts/run

firmware:
	examples-c/firmware/run
