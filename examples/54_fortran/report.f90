program report
  use, intrinsic :: iso_c_binding, only: c_int
  use statistics, only: mean, wide
  implicit none
  interface
    integer(c_int) function sample_count() bind(c)
      import :: c_int
    end function sample_count
  end interface
  integer :: i

  print '(A, F3.1)', 'mean ', mean([(real(i, wide), i = 1, sample_count())])
end program report
