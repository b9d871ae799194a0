//go:build !unix

package web

import "os"

// giveToOwner has nothing to do where a file inherits its folder's rights.
func giveToOwner(*os.File, string) {}
